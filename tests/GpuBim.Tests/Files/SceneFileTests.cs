using System.Globalization;
using System.Text;
using CsCheck;

namespace GpuBim.Tests.Files;

/// <summary>Files that must be read, and read rightly.</summary>
public class SceneFileTests
{
    private const string Damage = "{}[]\",:/*\\u#.-e05 \n\r\0\ud800";

    private const string Clean = """
        { "bodies": [
            { "name": "Tröpfchen €", "shape": "sphere", "radius": 0.5, "center": [1.5, -2, 1e-3], "charge": -2 } ] }
        """;

    [Fact]
    public void EveryShapeIsReadWithItsDefaults()
    {
        IReadOnlyList<Conductor> bodies = SceneFile.Parse("""
            { "bodies": [
                { "name": "rod", "shape": "spheroid", "a": 1, "kappa": 4, "center": [0, 0, 5], "axis": [3, 0, 4], "charge": 1 },
                { "shape": "sphere", "radius": 0.5 },
                { "shape": "ellipsoid", "semiAxes": [1, 0.7, 0.4], "center": [0, 3, 0],
                  "rotation": { "axis": [2, 0, 0], "degrees": 30 } },
                { "shape": "spheroid", "a": 0.25, "kappa": 0.25, "center": [9, 0, 0] } ] }
            """).Bodies;

        Assert.Equal(["rod", null, null, null], bodies.Select(body => body.Name));
        Assert.Equal([1, 0, 0, 0], bodies.Select(body => body.Charge));
        Assert.Equal([new(0, 0, 5), new(0, 0, 0), new(0, 3, 0), new Vector3D(9, 0, 0)], bodies.Select(body => body.Center));
        Assert.Equal(new(0.25, 0.25, 1), Assert.IsType<Spheroid>(bodies[0].Shape).SemiAxes);
        Assert.Equal(0.5, Assert.IsType<Sphere>(bodies[1].Shape).Radius);
        Assert.Equal(new(1, 0.7, 0.4), Assert.IsType<Ellipsoid>(bodies[2].Shape).SemiAxes);
        Assert.InRange((bodies[0].Orientation.Z - new Vector3D(0.6, 0, 0.8)).Length, 0, 1e-15);
        Assert.InRange((bodies[2].Orientation.Y - new Vector3D(0, Math.Sqrt(0.75), 0.5)).Length, 0, 1e-15);
        Assert.Equal(Vector3D.UnitZ, bodies[3].Orientation.Z);
    }

    [Theory]
    [InlineData("utf-8", false)]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-32", true)]
    [InlineData("utf-32BE", false)]
    [InlineData("windows-1252", false)]
    public void EveryEncodingGivesTheCleanScene(string name, bool byteOrderMark)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        using var file = new ScratchFile(encoding.GetBytes(byteOrderMark ? '\uFEFF' + Clean : Clean));
        AssertClean(SceneFile.Load(file.Path));
    }

    [Theory]
    [InlineData("[\n", "[ // CR LF\r\n")]
    [InlineData("[\n", "[ // CR alone\r")]
    [InlineData("[\n", "[ # as in Python\n")]
    [InlineData("0.5,", "/* \"radius\": 1,\n */ 0.5 /**/,")]
    [InlineData("-2 } ] }", "-2, }, ], } // the end")]
    [InlineData("1e-3]", "1e-3, ]")]
    [InlineData("\"shape\": \"sphere\"", "\"SHAPE\": \"Sphere\"")]
    [InlineData("\"shape\": \"sphere\"", "\"shape \":\u00A0\" sphere\"")]
    [InlineData("€", "€ ")]
    [InlineData("center", "Centre")]
    [InlineData("0.5", "\" 0.5\"")]
    [InlineData("0.5", "+.5")]
    [InlineData("[1.5, -2, 1e-3]", "[\"1.5\",\"\u22122\",1.0E-03]")]
    [InlineData("ö", @"\u00f6")]
    [InlineData("{ \"bodies\"", "\uFEFF{ \"$schema\": \"scene.schema.json\", \"version\": 1, \"Bodies\"")]
    public void HabitsOfWritingGiveTheCleanScene(string clean, string habit)
    {
        Assert.Contains(clean, Clean);
        AssertClean(SceneFile.Parse(Clean.Replace(clean, habit)));
    }

    [Theory]
    [InlineData("[0,5,1]", 0, 5, 1)]
    [InlineData("[0,5,1, ]", 0, 5, 1)]
    [InlineData("[ 0,5,1 ]", 0, 5, 1)]
    [InlineData("[0,-5, 1]", 0, -5, 1)]
    [InlineData("[0.5,5, 1]", 0.5, 5, 1)]
    [InlineData("[0, 5,1.5]", 0, 5, 1.5)]
    public void CommasThatCannotBeDecimalSeparateNumbers(string center, double x, double y, double z) =>
        Assert.Equal(new(x, y, z), SceneFile.Parse(Clean.Replace("[1.5, -2, 1e-3]", center)).Bodies[0].Center);

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    [InlineData("sv-SE")]
    public void TheLocaleChangesNothing(string locale)
    {
        CultureInfo before = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = new(locale);
            AssertClean(SceneFile.Parse(Clean.Replace("radius", "RADIUS")));
            var error = Assert.Throws<InvalidInputException>(() => SceneFile.Parse(Clean.Replace("0.5", "-0.5")));
            Assert.Contains("is -0.5;", error.Message);
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void NumbersKeepEveryBit() => Gen.Double[-1e30, 1e30].Sample(charge =>
        SceneFile.Parse(
            Clean.Replace("-2 }", charge.ToString("R", CultureInfo.InvariantCulture) + "}")).Bodies[0].Charge == charge);

    [Fact]
    public void ADamagedFileIsReadOrRefusedInOneLine() =>
        Gen.Select(Gen.Int[0, Clean.Length - 4], Gen.Int[0, 4], Gen.String[Gen.Char[Damage], 0, 3]).Sample(
            (start, length, inserted) =>
            {
                Exception? error = Record.Exception(() => SceneFile.Parse(Clean.Remove(start, length).Insert(start, inserted)));
                return error is null || (error is InvalidInputException && !error.Message.Any(char.IsControl));
            },
            iter: 3000,
            threads: 1);

    private static void AssertClean(Scene scene)
    {
        Conductor body = Assert.Single(scene.Bodies);
        Assert.Equal(
            ("Tröpfchen €", 0.5, new Vector3D(1.5, -2, 0.001), -2.0),
            (body.Name, Assert.IsType<Sphere>(body.Shape).Radius, body.Center, body.Charge));
    }
}
