using GpuBim.Geometry;
using GpuBim.Geometry.Distances;
using GpuBim.Numerics;
using GpuBim.Tests.Analytic;

namespace GpuBim.Tests.Meshes;

/// <summary>The faces that the solver is given.</summary>
public sealed class FaceTests
{
    [Fact]
    public void ACadCylinderBecomesRectanglesAndNeedles()
    {
        const int Sides = 48;
        Vector3D Corner(int k) => new(double.CosPi(2.0 * k / Sides), double.SinPi(2.0 * k / Sides), 0);
        MeshShape cylinder = Polyhedron.Extruded([.. Enumerable.Range(0, Sides).Select(Corner)]).Triangles().Load("stl-binary");
        Agreement.AssertClose(Sides * double.SinPi(2.0 / Sides) / 2, Volume(cylinder), 1e-7);
        Face[] wall = [.. cylinder.Faces.Where(face => Math.Abs(face.At(0, 0).Z) < 0.49)];
        Assert.Equal(Sides, wall.Length);
        Assert.All(wall, face => Assert.Equal(Math.PI + 4 * Math.PI / Sides, SidesOf(face).Sum(side => side.Turn), 1e-5));
        Assert.All(cylinder.Faces.Where(face => face.HasApex), face =>
        {
            (Vector3D a, Vector3D b, Vector3D c) = (face.At(-1, 0), face.At(1, -1), face.At(1, 1));
            Assert.True(Math.Max(Triangle.Angle(a - b, c - b), Triangle.Angle(a - c, b - c)) < 2.1);
            Assert.True((b - c).Length <= 1.5 * Math.Min((a - b).Length, (a - c).Length));
        });
    }

    /// <summary>Σ turn × length over the edges of a prism of height 1 is 2π + π × perimeter, whatever its outline.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TurnsAreSignedAndLieOnTheRightSides(bool isMirrored)
    {
        Vector3D[] outline = [new(0, 0, 0), new(7, 0, 0), new(7, 1, 0), new(1, 1, 0), new(1, 4, 0), new(0, 4, 0)];
        MeshShape shape = Polyhedron.Extruded(outline).Mapped(p => isMirrored ? -p : p).Load();
        Assert.Equal(10, Volume(shape), 1e-8);
        Assert.Equal(2 * 24 * Math.PI, shape.Faces.SelectMany(SidesOf).Sum(side => side.Turn * side.Length), 1e-12);
        Assert.Equal(2, shape.Faces.SelectMany(SidesOf).Count(side => side.Turn < 0));
    }

    [Theory]
    [InlineData("triangles-4")]
    [InlineData("quadrilaterals-4")]
    public void OnlyTheRimOfADomeIsSharp(string kind)
    {
        MeshShape dome = MeshFile.Load(Samples.Path($"dome-{kind}.msh"));
        Assert.All(dome.Faces.SelectMany(SidesOf).Where(side => side.Length > 0), side =>
        {
            Vector3D point = side.Middle + dome.Centroid - new Vector3D(1, 2, 3);
            Assert.Equal(Math.Abs(point.Z) < 1e-9 && point.Length > 0.99 ? Math.PI / 2 : 0, side.Turn, 0.05);
        });
    }

    /// <summary>Lifting one corner of the top by h adds h/4 under a bilinear face, but h/6 or h/3 under two triangles.</summary>
    [Fact]
    public void AWarpedQuadrilateralIsBilinear()
    {
        MeshShape shape = Polyhedron.Voxels([(0, 0, 0)]).Mapped(p => p with { Z = p.Z * (1 + 0.4 * p.X * p.Y) }).Load();
        Assert.Equal(1.1, shape.Volume, 1e-14);
        Assert.Equal(1.1, Volume(shape), 1e-9);
    }

    [Theory]
    [InlineData("triangles-1")]
    [InlineData("quadrilaterals-1")]
    public void FlatElementsOfGmshAreInscribedInTheHemisphere(string kind)
    {
        MeshShape dome = MeshFile.Load(Samples.Path($"dome-{kind}.msh"));
        Vector3D[] corners = [.. dome.Faces.Select(face => face.At(1, 1) + dome.Centroid - new Vector3D(1, 2, 3))];
        Assert.All(corners.Where(corner => corner.Z > 0.01), corner => Assert.Equal(1, corner.Length, 1e-8));
        Assert.InRange(Volume(dome), 2 / 3.0, 2 * Math.PI / 3);
        Assert.Equal(dome.Volume, Volume(dome), 1e-9);
    }

    /// <summary>∮ x·n dS/3 over the faces, which shows one that is missing, repeated or turned inward.</summary>
    internal static double Volume(Shape shape)
    {
        const double Step = 1e-5;
        (double Node, double Weight)[] rule = [.. GaussRule.Of(8).Nodes.Zip(GaussRule.Of(8).Weights)];
        static double Flux(Face face, double u, double v) =>
            face.At(u, v).Dot((face.At(u + Step, v) - face.At(u - Step, v)).Cross(face.At(u, v + Step) - face.At(u, v - Step)));
        return shape.Faces.Sum(face => rule.Sum(u => rule.Sum(v => u.Weight * v.Weight * Flux(face, u.Node, v.Node))))
            / (12 * Step * Step);
    }

    private static (double Turn, double Length, Vector3D Middle)[] SidesOf(Face face) =>
    [
        (face.Turns.UStart, (face.At(-1, 1) - face.At(-1, -1)).Length * (face.HasApex ? 0 : 1), face.At(-1, 0)),
        (face.Turns.UEnd, (face.At(1, 1) - face.At(1, -1)).Length, face.At(1, 0)),
        (face.Turns.VStart, (face.At(1, -1) - face.At(-1, -1)).Length, face.At(0, -1)),
        (face.Turns.VEnd, (face.At(1, 1) - face.At(-1, 1)).Length, face.At(0, 1)),
    ];
}
