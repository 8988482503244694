using GpuBim.Files;

namespace GpuBim.Tests.Files;

public class BesideFormatTests
{
    [Fact]
    public void BodiesAreNamedOrNumberedInAnyOrder()
    {
        Scene scene = SceneFile.Parse("""
            { "groundPlane": { "z": -1 }, "bodies": [
                { "shape": "sphere", "radius": 1, "beside": { "body": 3, "direction": [0, 0, 7], "separation": 0.25 } },
                { "shape": "sphere", "radius": 2, "name": "Base", "center": [5, 6, 7],
                  "Beside": { "body": "ground", "gap": 1e-20 } },
                { "shape": "sphere", "radius": 1, "beside": { "body": "base", "direction": [3, 0, 4], "gap": "2" } } ] }
            """);
        Vector3D[] expected = [new(8, 6, 7.25), new(5, 6, 1), new(8, 6, 5)];
        Assert.All(scene.Bodies, (body, i) => Assert.InRange((body.Center - expected[i]).Length, 0, 4e-15));
        Assert.Equal(2e-20, scene.InFreeSpace.GapBetween(1, 4).Width);
    }

    [Theory]
    [InlineData(""" "body": "ise", "direction": [1, 0, 0], "gap": 1 """, "there is no body \"ise\"; did you mean \"ice\"?")]
    [InlineData(""" "body": 0, "direction": [1, 0, 0], "gap": 1 """, "its number from 1 to 4")]
    [InlineData(""" "body": 2, "direction": [1, 0, 0], "gap": 1 """, "names the body itself")]
    [InlineData(""" "body": 3, "direction": [1, 0, 0], "gap": 1 """, "leads into a circle")]
    [InlineData(""" "body": "twin", "direction": [1, 0, 0], "gap": 1 """, "bodies 3 and 4 are both named \"twin\"")]
    [InlineData(""" "body": "ground", "gap": 1 """, "the scene has no ground plane")]
    [InlineData(""" "body": 1, "gap": 1 """, "\"direction\" is missing")]
    [InlineData(""" "body": 1, "direction": [1, 0, 0] """, "\"gap\" is missing")]
    [InlineData(""" "body": 1, "direction": [0, 0, 0], "gap": 1 """, "has no direction")]
    [InlineData(""" "body": 1, "direction": [1, 0, 0], "gap": 0 """, "\"gap\" is 0; give a positive")]
    [InlineData(""" "body": 1, "direction": [1, 0, 0], "gap": 1, "separation": 1 """, "both a \"gap\" and a \"separation\"")]
    [InlineData(""" "body": 1, "direction": [1, 0, 0], "gapp": 1 """, "did you mean \"gap\"?")]
    public void AWrongBesideIsRefusedWithItsLine(string members, string expected)
    {
        var error = Assert.Throws<InvalidInputException>(() => SceneFile.Parse($$"""
            { "bodies": [{ "name": "ice", "shape": "sphere", "radius": 1 },
                { "shape": "sphere", "radius": 1, "beside": { {{members}} } },
                { "name": "twin", "shape": "sphere", "radius": 1, "beside": { "body": 2, "direction": [0, 1, 0], "gap": 1 } },
                { "name": "twin", "shape": "sphere", "radius": 1, "center": [0, 0, 9] }] }
            """));
        Assert.StartsWith("line 2, body 2: ", error.Message);
        Assert.Contains(expected, error.Message);
    }

    [Fact]
    public void ACenterIsNotSilentlyReplaced() => Assert.Contains(
        "both a \"center\" and a \"beside\"",
        Assert.Throws<InvalidInputException>(() => SceneFile.Parse("""
            { "bodies": [{ "shape": "sphere", "radius": 1 },
                { "shape": "sphere", "radius": 1, "center": [5, 0, 0],
                  "beside": { "body": 1, "direction": [1, 0, 0], "gap": 1 } }] }
            """)).Message);

    [Fact]
    public void ASavedSceneKeepsItsGaps()
    {
        var rod = new Conductor(new Spheroid(1, 4), new(3, 0, 0)) { Beside = Beside.AboveGround(2, 1e-18) };
        var plate = new Conductor(new Spheroid(0.1, 0.5)) { Beside = Beside.AtGap(rod, new(1, 0, 1), 1e-19) };
        var drop = new Conductor(new Sphere(0.1)) { Beside = Beside.AtSeparation(rod, new(-1, 0, 0), 1e-20) };
        var scene = new Scene(plate, rod, drop) { GroundPlane = 2 };
        using var file = new ScratchFile("");
        SceneWriter.Save(scene.WithCharges([1, 2, 3]), file.Path);

        Scene read = SceneFile.Load(file.Path);
        Assert.Equal(scene.Bodies.Select(body => body.Center), read.Bodies.Select(body => body.Center));
        Assert.Equal(1e-19, read.GapBetween(0, 1).Width);
        Assert.Equal(1e-20, read.GapBetween(1, 2).Width, 1e-34);
        Assert.Equal(2e-18, read.InFreeSpace.GapBetween(1, 4).Width);
    }
}
