using System.Globalization;
using System.Text.RegularExpressions;
using GpuBim.Tests.Meshes;

namespace GpuBim.Tests.Geometry;

public sealed class PlacementTests
{
    private static readonly Rotation Upright = Rotation.About(Vector3D.UnitX, 90);

    /// <summary>Three cells wide and two high, with the cell from (1, 1, 1) to (2, 2, 2) left out.</summary>
    private static readonly MeshShape Cup = Polyhedron.Voxels(
        [.. Enumerable.Range(0, 18).Select(k => (k % 3, k / 3 % 3, k / 9)).Where(cell => cell != (1, 1, 1))]).Load();

    [Fact]
    public void BodiesMayLieInEachOthersHollows()
    {
        Conductor ring = new(new Torus(2, 0.5));
        Assert.Equal(1, new Scene(ring, new(ring.Shape, new(2, 0, 0), Upright)).GapBetween(0, 1).Width, 1e-4);
        Assert.Equal(0.1, new Scene(ring, new(new Sphere(1.4))).GapBetween(1, 0).Width, 1e-5);
        var scene = new Scene(new Conductor(Cup, Cup.Centroid), new(new Sphere(0.3), new(1.5, 1.5, 1.301)));
        Assert.Equal(0.001, scene.GapBetween(0, 1).Width, 1e-7);
        Assert.Equal((1, -1), (Math.Round(scene.GapBetween(0, 1).Normal.Z, 3), Math.Round(scene.GapBetween(1, 0).Normal.Z, 3)));
    }

    [Theory]
    [InlineData(1e-11, null)]
    [InlineData(0, "body 1 and body 2 touch at")]
    [InlineData(-1e-10, "body 1 and body 2 overlap")]
    [InlineData(-0.2, "body 1 and body 2 overlap")]
    public void ContactIsToldFromAGapAndFromAnOverlap(double gap, string? expected)
    {
        (Conductor, Conductor)[] pairs =
        [
            (new(new Box(1, 1, 1)), new(new Box(1, 1, 1), new(1 + gap, 0, 0))),
            (new(new Box(1, 1, 1)), new(new Sphere(1), new(0.1, 0.2, 1.5 + gap))),
            (new(new Cylinder(1, 4)), new(new Capsule(1, 4), new(2 + gap, 0.3, 0.1), Upright)),
            (new(new Torus(2, 0.5)), new(new Torus(2, 0.5), new(0, 0, 1 + gap))),
            (new(Cup, Cup.Centroid), new(new Spheroid(0.4, 2), new(1.4, 1.5, 1.4 + gap))),
        ];
        foreach ((Conductor first, Conductor second) in pairs)
        {
            Exception? error = Record.Exception(() => new Scene(first, second));
            Assert.Equal(expected, error?.Message[..(expected?.Length ?? error.Message.Length)]);
        }
    }

    /// <summary>Neither bar has a corner in the other.</summary>
    [Fact]
    public void AnOverlapIsRefusedWithAPointOfIt()
    {
        InvalidInputException error = Refusal(
            new(new Sphere(1), new(0, 0, 50)),
            new(new Box(9, 1, 1), new(0, 0, 5)),
            new(new Box(1, 9, 0.5), new(2, 0, 5), name: "bar"));
        Assert.StartsWith("body 2 and body 3 (\"bar\") overlap: both hold the point", error.Message);
        Assert.Equal((1, 2), error.Bodies);
        double[] point = [.. Regex.Match(error.Message, @"point \((.*)\)").Groups[1].Value.Split(", ")
            .Select(word => double.Parse(word, CultureInfo.InvariantCulture))];
        Assert.True(Math.Abs(point[0] - 2) <= 0.5 && Math.Abs(point[1]) <= 0.5 && Math.Abs(point[2] - 5) <= 0.25, error.Message);
    }

    [Fact]
    public void ABodyInsideAnotherIsRefused()
    {
        Assert.StartsWith("body 2 lies inside body 1", Refusal(new(new Box(3, 3, 3)), new(new Torus(1, 0.2))).Message);
        Assert.StartsWith(
            "body 1 lies inside body 2", Refusal(new(new Sphere(0.1), new(0.5, 0.5, 1)), new(Cup, Cup.Centroid)).Message);
        Assert.Contains("(body 2 lies inside body 1)", Refusal(new(new Sphere(2)), new(new Sphere(1))).Message);
        Assert.StartsWith("body 1 and body 2 overlap", Refusal(new(new Cylinder(1, 1)), new(new Cylinder(1, 1))).Message);

        // Only the second part of the mesh is inside.
        MeshShape pair = Polyhedron.Voxels([(0, 0, 0), (9, 0, 0)]).Load();
        Assert.Contains("overlap", Refusal(new(pair, pair.Centroid), new(new Sphere(2), new(9.5, 0.5, 0.5))).Message);
    }

    [Fact]
    public void ABodyMustBeAboveTheGroundPlane()
    {
        Rotation tilt = Rotation.About(new(3, 4, 0), 30);
        (Conductor Body, double Lowest)[] cases =
        [
            (new(new Torus(2, 0.5), orientation: tilt), -1.5),
            (new(new Cylinder(1, 2), orientation: tilt), -0.5 - Math.Sqrt(0.75)),
            (new(new Capsule(1, 2), orientation: tilt), -1 - Math.Sqrt(0.75)),
            (new(new Box(1, 2, 3), orientation: Rotation.About(Vector3D.UnitX, 30)), -0.5 - 1.5 * Math.Sqrt(0.75)),
            (new(Cup, Cup.Centroid), 0),
        ];
        foreach ((Conductor body, double lowest) in cases)
        {
            Assert.NotNull(new Scene(body) { GroundPlane = lowest - 1e-12 }.GroundPlane);
            Assert.All([lowest, lowest + 0.1, 9], z =>
            {
                InvalidInputException error = Assert.Throws<InvalidInputException>(() => new Scene(body) { GroundPlane = z });
                Assert.StartsWith(FormattableString.Invariant($"body 1 reaches down to z = {lowest:G6}"), error.Message);
                Assert.Equal((0, 0), error.Bodies);
            });
        }
    }

    [Fact]
    public void TheOneFaultAmongManyBodiesIsFound()
    {
        Conductor[] rods = [.. Enumerable.Range(0, 3000).Select(k => new Conductor(new Capsule(0.4, 2), new(k % 50, k / 50, 0)))];
        Assert.Equal(3000, new Scene(rods).Bodies.Count);
        Assert.Equal((1234, 3000), Refusal([.. rods, new(new Box(0.1, 0.1, 1), new(34, 24, 1.7))]).Bodies);
    }

    private static InvalidInputException Refusal(params Conductor[] bodies) =>
        Assert.Throws<InvalidInputException>(() => new Scene(bodies));
}
