using System.Globalization;
using System.Text;
using System.Xml.Linq;

namespace GpuBim.Tests.Files;

/// <summary>VTK files of a made-up surface: a square and a triangle that share a side.</summary>
public class VtkFileTests
{
    private static readonly Scene Ball = new(new Conductor(new Sphere(1))) { LengthUnit = LengthUnit.Micrometer };

    private static readonly Solution Made =
        new(Ball, Method.Bim, new(1, (_, _) => 1), [default], [default])
        {
            Tiler = () =>
            [
                new(0, new(0, 0, 0), new(1, 0, 0), new(1, 1, 0), new(0, 1, 0), 0.1 + 0.2),
                new(0, new(1, 0, 0), new(2, 0, 0.5), new(2, 0, 0.5), new(1, 1, 0), -1e-20),
            ],
        };

    [Theory]
    [InlineData("a.vtp", "PolyData")]
    [InlineData("a.VTU", "UnstructuredGrid")]
    public void XmlHoldsTheCellsAndTheUnits(string name, string type)
    {
        XElement data = XDocument.Parse(Written(name)).Root!.Element(type)!;
        static double[] Numbers(XElement array) =>
            [.. array.Value.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries)
                .Select(word => double.Parse(word, CultureInfo.InvariantCulture))];
        double[] Named(string? array) => Numbers(data.Descendants()
            .Single(each => each.Attribute("format") is not null && (string?)each.Attribute("Name") == array));

        Assert.Equal([0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 2, 0, 0.5], Named(null));
        Assert.Equal([0, 1, 2, 3, 1, 4, 2], Named("connectivity"));
        Assert.Equal([4, 7], Named("offsets"));
        Assert.Equal([0.1 + 0.2, -1e-20], Named("density"));
        Assert.Equal(
            "SI; points in um; density in C/m^2; capacitances are Maxwell's\0",
            Encoding.ASCII.GetString([.. Named("units").Select(code => (byte)code)]));
    }

    [Fact]
    public void TheLegacyFormatCountsItsIntegers() =>
        Assert.Contains("POLYGONS 2 9\n4 0 1 2 3\n3 1 4 2\nCELL_DATA 2\nSCALARS density double 1\n", Written("a.vtk"));

    [Fact]
    public void AnotherEndingOrASolutionWithoutChargeIsRefused()
    {
        Assert.Contains("use .vtp", Assert.Throws<InvalidInputException>(() => Written("a.txt")).Message);
        Assert.Contains(
            "no surface charge",
            Assert.Throws<InvalidInputException>(() => VtkFile.Save(Made with { Tiler = () => [] }, "a.vtp")).Message);
    }

    private static string Written(string name)
    {
        using var scratch = new ScratchFile("");
        VtkFile.Save(Made, scratch.Beside(name));
        return File.ReadAllText(scratch.Beside(name));
    }
}
