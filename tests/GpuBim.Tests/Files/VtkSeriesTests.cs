using System.Xml.Linq;

namespace GpuBim.Tests.Files;

/// <summary>Time series of a made-up surface, which is one square.</summary>
public class VtkSeriesTests
{
    private static readonly Scene Ball = new(new Conductor(new Sphere(1)));

    [Fact]
    public void TheCollectionListsEveryFrameSoFarByItsTime()
    {
        using var scratch = new ScratchFile("");
        string path = scratch.Beside("a & b.pvd");
        var series = new VtkSeries(path);
        (double Time, double Density)[] frames = [(-1e-9, 5), (0.1 + 0.2, 6), (2, 7)];
        for (int k = 0; k < frames.Length; k++)
        {
            series.Add(Square(frames[k].Density), frames[k].Time);
            Assert.Equal(frames[..(k + 1)], Played(path));
        }
    }

    [Fact]
    public void ARefusedFrameLeavesTheSeriesAsItWas()
    {
        using var scratch = new ScratchFile("");
        var series = new VtkSeries(scratch.Beside("a.pvd"));
        series.Add(Square(5), time: 1);
        Assert.Throws<InvalidInputException>(() => series.Add(Square(6), time: 1));
        Assert.Throws<InvalidInputException>(() => series.Add(Square(6), double.NaN));
        Assert.Throws<InvalidInputException>(() => series.Add(Square(6) with { Tiler = () => [] }, time: 3));
        series.Add(Square(7), time: 2);
        Assert.Equal([(1, 5), (2, 7)], Played(scratch.Beside("a.pvd")));
    }

    [Fact]
    public void AnotherEndingIsRefused() =>
        Assert.Contains("use .pvd", Assert.Throws<InvalidInputException>(() => new VtkSeries("a.vtp")).Message);

    private static Solution Square(double density) => new(Ball, Method.Bim, new(1, (_, _) => 1), [default], [default])
    {
        Tiler = () => [new(0, new(0, 0, 0), new(1, 0, 0), new(1, 1, 0), new(0, 1, 0), density)],
    };

    /// <summary>Follows the collection to its files, and returns the time and the density of each.</summary>
    private static IEnumerable<(double Time, double Density)> Played(string path) =>
        from frame in XDocument.Load(path).Root!.Element("Collection")!.Elements("DataSet")
        from array in XDocument.Load(Path.Combine(Path.GetDirectoryName(path)!, frame.Attribute("file")!.Value)).Descendants()
        where (string?)array.Attribute("Name") == "density"
        select ((double)frame.Attribute("timestep")!, (double)array);
}
