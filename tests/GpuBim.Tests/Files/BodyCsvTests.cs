using System.Globalization;
using System.Text.Json;
using GpuBim.Files.BodyLists;
using GpuBim.Tests.Cli;
using GpuBim.Validation;
using static GpuBim.Tests.Files.BodyFiles;

namespace GpuBim.Tests.Files;

/// <summary>What <c>--csv</c> writes, and the files of bodies on the command line.</summary>
public class BodyCsvTests
{
    [Fact]
    public void EveryShapeWithSizesIsReadBackAsItWas()
    {
        Shape[] shapes =
        [
            new Sphere(0.1 + 0.2), new Spheroid(1, 3), new Ellipsoid(1, 0.7, 0.4), new Ellipsoid(0.5, 0.5, 1), new Torus(1, 0.25),
            new Capsule(0.5, 1), new Cylinder(0.5, 1), new Box(1, 2, 3), new Prism(6, 1, 2), new Disc(1),
            new RectangularSheet(1, 2), new HollowShape(new Spheroid(1, 0.5)),
        ];
        string?[] names = ["=1+1", "a, \"b\"\nc", "# 3", null];
        var random = new SplitMix(seed: 1, index: 0);
        Conductor Body(Shape shape, int k) => new(
            shape, new(10 * k, random.Uniform(0, 1), 0), random.Orientation(), k % 3, names[k % 4], k % 3 == 0 ? k / 7.0 : null);
        var scene = new Scene(shapes.Select(Body)) { LengthUnit = LengthUnit.Micrometer };
        double[] found = [.. scene.Bodies.Select(body => body.Potential ?? 99)];
        var loads = new Vector3D[shapes.Length];
        using var file = new ScratchFile("");
        BodyCsv.Save(new(scene, Method.Bim, scene.Charges, found, loads, loads), file.Beside("out.csv"));
        string text = File.ReadAllText(file.Beside("out.csv"));

        Scene again = Read(text, keys: """ "lengthUnit": "um" """);
        Assert.Contains("\n1,'=1+1,sphere,", text);
        Assert.Empty(Warnings(again));
        Assert.Equal(scene.Bodies.Select(Facts), again.Bodies.Select(Facts));
        Assert.All(scene.Bodies, (body, k) =>
        {
            // The reach along a direction shows the sizes and all of the orientation that matters.
            Vector3D direction = random.Direction();
            Assert.Equal(Approach.Reach(body.Placed, direction), Approach.Reach(again.Bodies[k].Placed, direction), 1e-12);
        });

        static object Facts(Conductor body) =>
            (body.Shape.GetType(), body.Shape.OuterRadius, body.Center, body.Name, body.Charge, body.Potential);
    }

    [Fact]
    public void AQuaternionGivesItsRotationBackAtAnyAngle()
    {
        var random = new SplitMix(seed: 2, index: 0);
        double[] angles = [0, 1e-9, 30, 120, 180 - 1e-9, 180, 270];
        Assert.All(angles.SelectMany(degrees => Enumerable.Repeat(degrees, 20)), degrees =>
        {
            var turn = Rotation.About(random.Direction(), degrees);
            double[] q = Quaternions.Of(turn);
            Rotation again = Quaternions.ToRotation(q[0], new(q[1], q[2], q[3]));
            AssertNear(turn.X, again.X);
            AssertNear(turn.Y, again.Y);
        });
    }

    [Fact]
    public void TheRowsHoldTheNumbersOfTheJsonAndSolveToThemAgain()
    {
        using var file = new ScratchFile("");
        string path = file.Beside("out.csv");
        JsonElement first = ToolRun.Of("solve --json --csv", path, ToolRun.Example("spheres-si.json")).Succeeded().Json;
        string[][] rows = [.. File.ReadLines(path).Select(line => line.Split(','))];
        double[] Column(string name) =>
            [.. rows[1..].Select(row => double.Parse(row[Array.IndexOf(rows[0], name)], CultureInfo.InvariantCulture))];
        static double[] Listed(JsonElement result, string key) => [.. result.GetProperty(key).EnumerateArray()
            .Select(item => (item.ValueKind == JsonValueKind.Array ? item[0] : item).GetDouble())];

        double forceError = first.GetProperty("errorEstimate").GetProperty("forces").GetDouble()
            * first.GetProperty("forceScale").GetDouble();
        Assert.Equal(Listed(first, "charges"), Column("charge"));
        Assert.Equal(Listed(first, "potentials"), Column("potential"));
        Assert.Equal(Listed(first, "forces"), Column("fx"));
        Assert.Equal([forceError, forceError], Column("forceError"));
        Assert.Equal([1, 0], Column("held"));
        Assert.Equal(Listed(first, "forces"), Listed(ToolRun.Of("solve --json", path).Succeeded().Json, "forces"));
    }

    [Fact]
    public void TheFileOfTheBodiesIsNotOverwritten()
    {
        const string Rows = "x,y,z,r,q\n0,0,0,1,1\n";
        using var scene = new ScratchFile("""{ "bodiesFrom": "a.csv" }""");
        File.WriteAllText(scene.Beside("a.csv"), Rows);
        ToolRun.Of("solve --csv", scene.Beside("a.csv"), scene.Path).AssertFailed(2, "the bodies are read from that file");
        Assert.Equal(Rows, File.ReadAllText(scene.Beside("a.csv")));
    }

    [Theory]
    [InlineData("My bodies\nx y z r\n1 2 3 1\n", "", "CSV", 1)]
    [InlineData(null, "", "LAMMPS", 5)]
    [InlineData(null, "--frame 1", "LAMMPS", 4)]
    public void TheContentTellsTheFormat(string? text, string options, string format, double x)
    {
        static string Frame(int x) => LammpsDumpTests.Frame("BOX BOUNDS ff ff ff\n0 9\n0 9\n0 9", "x y z radius", $"{x} 2 3 1");
        using var file = new ScratchFile(text ?? Frame(4) + Frame(5));
        JsonElement found = ToolRun.Of($"inspect --json {options}", file.Path).Succeeded().Json;
        Assert.Equal(format, found.GetProperty("format").GetString());
        Assert.Equal(x, found.GetProperty("bodies")[0].GetProperty("center")[0].GetDouble());
    }

    [Theory]
    [InlineData("--frame 1", "two-spheres.json", "it is for a LAMMPS dump")]
    [InlineData("--charges 1", "grains.csv", "--charges is for a mesh file")]
    [InlineData("--csv out.xlsx", "grains.csv", "ends in .csv")]
    public void AnOptionThatDoesNotApplyIsRefused(string options, string example, string expected) =>
        ToolRun.Of($"solve {options}", ToolRun.Example(example)).AssertFailed(2, expected);
}
