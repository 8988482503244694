using GpuBim.Campaigns;
using GpuBim.Cli.Output;
using GpuBim.Devices;
using GpuBim.Kernels.Launching;
using GpuBim.Tests.Cli;

namespace GpuBim.Tests.Campaigns;

/// <summary>Sweeps in this process: what they solve, share out and report.</summary>
public class SweepTests
{
    private const string OnAxis = """
        { "task": "pair", "kappa": 2, "separation": [0.5, 1, 1.5, 2], "charges": [[1, 1], [1, 2]], "tol": 1e-3 }
        """;

    [Fact]
    public void EachReportedPointIsAlreadyOnDisk()
    {
        using var space = new Workspace();
        List<SweepProgress> reports = [];
        Sweep.Run(space.Campaign, space.Folder, progress: new Watcher(report =>
        {
            Assert.Equal(report.Finished, space.RecordedPoints.Length);
            reports.Add(report);
        }));
        Assert.Equal([new(16, 0, 0, 0, 0, null), new(16, 16, 0, 0, 1, TimeSpan.Zero)], [reports[0], reports[^1]]);
    }

    [Fact]
    public void MoreChargesTakeNoMoreSolves()
    {
        int Solves(int charges)
        {
            using var space = new Workspace();
            using var device = new FlakyDevice();
            (double, double)[] pairs = [.. Enumerable.Repeat((1.0, 2.0), charges)];
            var campaign = new PairCampaign { Kappa = 2, Separation = 1, Charges = pairs, Tolerance = 1e-3 };
            Assert.Equal(charges, Sweep.Run(campaign, space.Folder, new() { Device = device }).Finished);
            return device.Launches;
        }

        Assert.InRange(Solves(10), 1, Solves(1));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AnInterruptionOrALostDeviceFinishesNoPoint(bool interrupted)
    {
        using Workspace whole = new(OnAxis), space = new(OnAxis);
        using var steady = new FlakyDevice();
        Sweep.Run(whole.Campaign, whole.Folder, new() { Device = steady });
        whole.Collect().Succeeded();

        using var cancellation = new CancellationTokenSource();
        Action mishap = interrupted
            ? cancellation.Cancel
            : () => throw new DeviceException("it fell off the bus.", new InvalidOperationException());
        using var flaky = new FlakyDevice(steady.Launches / 2, mishap);
        Assert.IsType(
            interrupted ? typeof(OperationCanceledException) : typeof(DeviceException),
            Record.Exception(() => Sweep.Run(space.Campaign, space.Folder, new() { Device = flaky }, null, cancellation.Token)));
        Assert.InRange(space.RecordedPoints.Length, 2, 6);

        space.Sweep().Succeeded();
        Assert.Equal(whole.Csv, space.Csv);
        Assert.Equal(Enumerable.Range(0, 8), space.RecordedPoints.Order());
    }

    [Fact]
    public void APointTooLargeForTheMemoryFailsUntilItIsRetried()
    {
        using var space = new Workspace(OnAxis);
        Assert.Contains("too large for the memory", space.Sweep("--memory 1kB").Error);
        Assert.Equal(3, space.Sweep().ExitCode);
        Assert.Contains("8 points: 8 ok", space.Sweep("--retry-failed").Succeeded().Output);
    }

    [Fact]
    public void CollectNamesWhatIsMissing()
    {
        using var space = new Workspace();
        space.Sweep("--shard 0/4").Succeeded();
        space.Sweep("--shard 2/4").Succeeded();
        ToolRun refused = space.Collect();
        Assert.Equal((2, false), (refused.ExitCode, File.Exists(space.CsvPath)));
        Assert.Equal("warning: missing: κ = 4, γ = 0.448796, ψ = 30°, s = 4, charges 1,1, reflection2", refused.ErrorLines[0]);
        Assert.StartsWith("error: 8 of 16 points are missing, in shards 1,3 of 4;", refused.ErrorLines[^1]);

        space.Collect("--partial").Succeeded();
        Assert.Equal(8, File.ReadLines(space.CsvPath).Count(line => line.EndsWith(",,missing", StringComparison.Ordinal)));
    }

    [Fact]
    public void ShardsShareTheSolvesEvenWhereTheyAlternateWithClosedForms()
    {
        var campaign = new PairCampaign
        {
            Kappa = 4,
            PsiDegrees = Parameter.Linear(10, 80, 20),
            Separation = [1e-6, 1],
            Methods = [Method.Bim, Method.Reflection2],
        };
        int[][] shards =
            [.. Enumerable.Range(0, 4).Select(i => new Shard(i, 4).Of(campaign).SelectMany(batch => batch.Points).ToArray())];
        Assert.Equal(Enumerable.Range(0, 80), shards.SelectMany(points => points).Order());

        // Every fourth point is a solve near contact, so dealing in turn would give all 20 to one shard.
        Assert.All(shards, points => Assert.InRange(points.Count(point => point % 4 == 0), 4, 6));
    }

    [Theory]
    [InlineData("--shard 2/2", "shards count from 0, so use 0 to 1")]
    [InlineData("--shard 0/0", "there cannot be 0 shards")]
    [InlineData("--shard 1", "such as 0/8")]
    [InlineData("--shard 0/2 --slurm 2", "leave out --shard or --slurm")]
    [InlineData("--slurm 0", "whole number from 1 up")]
    [InlineData("--slurm 4%0", "as in 64%8")]
    [InlineData("--sbatch --time=5", "--sbatch needs --slurm")]
    [InlineData("--slurm 2 --sbatch gpu", "give options")]
    [InlineData("--slurm 2 --sbatch --array=1-3", "would replace the job array")]
    public void BadOptionsAreRefusedBeforeAnythingIsWritten(string options, string expected)
    {
        using var space = new Workspace();
        space.Sweep(options).AssertFailed(2, expected);
        Assert.False(Directory.Exists(space.Folder));
    }

    [Fact]
    public void ProgressTellsTheTimeLeft() =>
        Assert.Equal(
            "30 of 84 points, 2 failed, about 5 min left",
            SweepDisplay.Describe(new(84, 30, 0, 2, 0.3, TimeSpan.FromSeconds(290))));

    private sealed class Watcher(Action<SweepProgress> watch) : IProgress<SweepProgress>
    {
        public void Report(SweepProgress value) => watch(value);
    }

    /// <summary>The device cpu, with a mishap after so many launches.</summary>
    private sealed class FlakyDevice(int lasts = int.MaxValue, Action? mishap = null)
        : Device(new("flaky", "", 1L << 32), threads: 1)
    {
        private readonly Device cpu = Open("cpu", 1);

        public int Launches { get; private set; }

        internal override DeviceBuffer Allocate(int length) => cpu.Allocate(length);

        internal override void Launch<TKernel>(
            TKernel kernel, Operands<DeviceBuffer> operands, int blocks, double pairs, CancellationToken cancellation)
        {
            (++Launches > lasts ? mishap : null)?.Invoke();
            cpu.Launch(kernel, operands, blocks, pairs, cancellation);
        }
    }
}
