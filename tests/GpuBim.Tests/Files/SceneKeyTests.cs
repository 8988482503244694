using GpuBim.Tests.Cli;

namespace GpuBim.Tests.Files;

/// <summary>The keys for shapes other than ellipsoids, for sources and for units.</summary>
public class SceneKeyTests
{
    private const string Ball = """ "bodies": [{ "shape": "sphere", "radius": 1 }]""";

    [Fact]
    public void EachShapeGetsItsOwnSizes()
    {
        Shape[] shapes = [.. SceneFile.Parse("""
            { "bodies": [
                { "shape": "torus", "majorRadius": 4, "minorRadius": 1 },
                { "shape": "capsule", "radius": 1, "length": 2, "center": [20, 0, 0] },
                { "shape": "cylinder", "radius": 3, "length": 4, "center": [40, 0, 0] },
                { "shape": "box", "size": [1, 2, 3], "center": [60, 0, 0] },
                { "shape": "prism", "sides": "5", "radius": 1, "length": 2, "center": [80, 0, 0] } ] }
            """).Bodies.Select(body => body.Shape)];
        Assert.True(shapes is
        [
            Torus { MajorRadius: 4, MinorRadius: 1 }, Capsule { Radius: 1, Length: 2 }, Cylinder { Radius: 3, Length: 4 },
            Box { Size: (1, 2, 3) }, Prism { Sides: 5, Radius: 1, Length: 2 },
        ]);
    }

    [Fact]
    public void TheRotationFollowsTheAxis()
    {
        Rotation orientation = SceneFile.Parse("""
            { "bodies": [{ "shape": "cylinder", "radius": 1, "length": 1, "axis": [1, 0, 0],
                           "rotation": { "axis": [0, 0, 1], "degrees": 90 } }] }
            """).Bodies[0].Orientation;
        Assert.InRange((orientation.Z - Vector3D.UnitY).Length, 0, 1e-15);
    }

    [Fact]
    public void SourcesAndQuestionsAreRead()
    {
        Scene scene = SceneFile.Parse("""
            { "bodies": [{ "shape": "sphere", "radius": 1, "Potential": "-5" }], "FIELD": [0, 0, 3], "groundplane": { "Z": -2 },
              "probes": [[1, 2, 3], [4, 5, 6]], "polarisability": True }
            """);
        Assert.Equal((-5, new(0, 0, 3), -2), (scene.Bodies[0].Potential, scene.Field, scene.GroundPlane));
        Assert.Equal([new(1, 2, 3), new Vector3D(4, 5, 6)], scene.Probes);
        Assert.Equal((true, null), (scene.AsksForPolarizability, scene.LengthUnit));
    }

    [Theory]
    [InlineData("m", LengthUnit.Meter)]
    [InlineData("Metres", LengthUnit.Meter)]
    [InlineData("CM", LengthUnit.Centimeter)]
    [InlineData(" mm", LengthUnit.Millimeter)]
    [InlineData("MILLIMETER", LengthUnit.Millimeter)]
    [InlineData("um", LengthUnit.Micrometer)]
    [InlineData("\u00B5m", LengthUnit.Micrometer)]
    [InlineData("\u03BCm", LengthUnit.Micrometer)]
    [InlineData("microns", LengthUnit.Micrometer)]
    [InlineData("nm", LengthUnit.Nanometer)]
    public void AUnitIsReadAsPeopleWriteIt(string word, LengthUnit unit) =>
        Assert.Equal(unit, SceneFile.Parse($$"""{ {{Ball}}, "lengthUnit": "{{word}}" }""").LengthUnit);

    [Theory]
    [InlineData(""" "lengthUnit": "Mm" """, "case matters")]
    [InlineData(""" "lengthUnit": "M" """, "write \"m\" if you mean that")]
    [InlineData(""" "lengthUnit": "ms" """, "use m, cm, mm, um or nm")]
    [InlineData(""" "groundPlane": 0 """, "give an object, { \"z\": 0 }")]
    [InlineData(""" "units": "mm" """, "did you mean \"lengthUnit\"?")]
    [InlineData(""" "groundPlane": { "y": 0 } """, "unknown key \"y\" for a ground plane")]
    [InlineData(""" "field": [1, 0, 0], "groundPlane": { "z": -2 } """, "has a part along the ground plane")]
    [InlineData(""" "probes": [0, 0, 2] """, "give each its own brackets")]
    [InlineData(""" "probes": [[0, 0, 2], [0, 3]] """, "probe 2: this has 2 items")]
    [InlineData(""" "polarizability": "yes" """, "use true or false")]
    [InlineData(""" "polarizability": true, "polarisability": true """, "is repeated")]
    public void ABadKeyIsNamedWithItsLine(string members, string expected)
    {
        string message = Assert.Throws<InvalidInputException>(() => SceneFile.Parse($"{{ {Ball},\n{members} }}")).Message;
        Assert.StartsWith("line 2", message);
        Assert.Contains(expected, message);
    }

    [Fact]
    public void ABodyBelowThePlaneIsNamedWithItsLine() => Assert.StartsWith(
        "line 2: body 1 reaches",
        Assert.Throws<InvalidInputException>(() => SceneFile.Parse($"{{ \"groundPlane\": {{ \"z\": 0 }},\n{Ball} }}")).Message);

    [Fact]
    public void AMeshIsFoundBesideTheSceneAndStaysWhereTheFileHasIt()
    {
        using var file = new ScratchFile("""
            { "bodies": [
                { "shape": "mesh", "file": "parts\\plates.obj", "group": "upper",
                    "rotation": { "axis": [0, 0, 1], "degrees": 10 } },
                { "shape": "mesh", "file": "parts/plates.obj", "group": "upper", "center": [0, 0, -20] },
                { "shape": "mesh", "file": "parts/plates.obj", "group": "upper", "scale": 10 } ] }
            """);
        Directory.CreateDirectory(file.Beside("parts"));
        File.Copy(ToolRun.Example("plates.obj"), file.Beside("parts/plates.obj"));
        IReadOnlyList<Conductor> bodies = SceneFile.Load(file.Path).Bodies;
        Vector3D[] centers = [new(5, 5, 2.5), new(0, 0, -20), new(50, 50, 25)];
        Assert.All(bodies, (body, i) => Assert.InRange((body.Center - centers[i]).Length, 0, 1e-12));
        Assert.Same(bodies[0].Shape, bodies[1].Shape);
        Assert.Equal(10 * Math.Sqrt(50.25), bodies[2].Shape.OuterRadius, 1e-9);
    }
}
