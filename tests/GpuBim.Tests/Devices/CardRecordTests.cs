using GpuBim.Solvers;

namespace GpuBim.Tests.Devices;

/// <summary>The measurement of a card's precision, as one process leaves it for the next.</summary>
public sealed class CardRecordTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("gpubim-");
    private int measurements;

    private string RecordPath => Assert.Single(folder.GetFiles()).FullName;

    [Theory]
    [InlineData("record 1", "record 2")]
    [InlineData("32.5\n", "3")]
    [InlineData("32.5", "NaN")]
    [InlineData("32.5", "-1")]
    [InlineData("made up", "\0\0")]
    public void ADamagedRecordIsMeasuredAgainAndMended(string part, string damage)
    {
        Assert.True(IsMixed(folder.FullName));
        File.WriteAllText(RecordPath, File.ReadAllText(RecordPath).Replace(part, damage));
        Assert.True(IsMixed(folder.FullName));
        Assert.True(IsMixed(folder.FullName));
        Assert.Equal(2, measurements);
    }

    [Fact]
    public void AFolderThatCannotBeWrittenOnlyCostsTheMeasurement()
    {
        Assert.True(IsMixed(folder.FullName));
        string belowAFile = Path.Combine(RecordPath, "cache");
        Assert.True(IsMixed(belowAFile));
        Assert.True(IsMixed(belowAFile));
        Assert.Equal(3, measurements);
    }

    public void Dispose() => folder.Delete(recursive: true);

    /// <summary>Decides as a new process would.</summary>
    private bool IsMixed(string cache)
    {
        using var gpu = new WatchedDevice { PosesAsGpu = true };
        double Rate(Device device, bool inFloats)
        {
            measurements += inFloats ? 1 : 0;
            return inFloats ? 32.5 : 1;
        }

        return new PrecisionChoice(Rate, cache).IsMixed(Precision.Auto, gpu);
    }
}
