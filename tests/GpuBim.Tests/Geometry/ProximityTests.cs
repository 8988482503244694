using CsCheck;
using GpuBim.Geometry;
using GpuBim.Geometry.Distances;
using GpuBim.Tests.Analytic;
using GpuBim.Tests.Meshes;

namespace GpuBim.Tests.Geometry;

public sealed class ProximityTests
{
    private static readonly Dictionary<string, Shape> Shapes = new()
    {
        ["sphere"] = new Sphere(0.7),
        ["ellipsoid"] = new Ellipsoid(1, 0.4, 0.1),
        ["capsule"] = new Capsule(0.3, 1.4),
        ["cylinder"] = new Cylinder(0.5, 1.2),
        ["torus"] = new Torus(0.8, 0.3),
        ["box"] = new Box(1, 0.4, 1.6),
        ["prism"] = new Prism(3, 0.6, 1),
        ["disc"] = new Prism(11, 1, 0.1),
        ["triangles"] = MeshFile.Load(Samples.Path("spheres.msh"), "left"),
        ["quadrilaterals"] = MeshFile.Load(Samples.Path("dome-quadrilaterals-4.msh")),
    };

    private static readonly Gen<Shape> Convex =
        Gen.Int[0, Shapes.Count - 1].Select(Shapes.Values.ElementAt).Where(shape => shape is not (Torus or MeshShape));

    public static TheoryData<string> Names => [.. Shapes.Keys];

    /// <summary>A point of a face, moved along the normal by less than the thickness and the radii of curvature.</summary>
    [Theory]
    [MemberData(nameof(Names))]
    public void APointOffAFaceFindsItsWayBack(string name) =>
        Gen.Select(Gen.Int.Positive, Arbitrary.Between(-0.9, 0.9).Array[2], Arbitrary.Between(-12, -4), Gen.Bool, Arbitrary.Turn)
            .Check(150, drawn =>
            {
                (int index, double[] at, double log, bool outside, Rotation turn) = drawn;
                var body = new PlacedShape(Shapes[name], new(0.1, -0.2, 0.3), turn);
                Face face = body.Shape.Faces[index % body.Shape.Faces.Count];
                Vector3D Slope(double du, double dv) => face.At(at[0] + du, at[1] + dv) - face.At(at[0] - du, at[1] - dv);
                Vector3D normal = turn.Apply(Slope(1e-5, 0).Cross(Slope(0, 1e-5)).Unit());
                (Vector3D foot, double height) = (body.ToScene(face.At(at[0], at[1])), (outside ? 1 : -1) * Math.Pow(10, log));
                NearestPoint nearest = body.Nearest(foot + height * normal);
                Assert.Equal(height, nearest.Distance, 4e-15);
                Agreement.AssertClose(foot, nearest.Point, 1e-12, 1);
                Agreement.AssertClose(normal, nearest.Normal, 1e-8);
                Agreement.AssertClose(Math.Abs(height), body.Distance(foot + height * normal), 0.1);
            });

    /// <summary>Points in and around a cylinder, a torus and a box, many of them beside an edge or a corner.</summary>
    [Fact]
    public void SignedDistancesMatchTheirClosedForms() =>
        Gen.Select(Arbitrary.Direction, Arbitrary.Between(-12, 0.5)).Check(500, drawn =>
        {
            static double Beyond(params double[] excess) =>
                excess.Max() > 0 ? Math.Sqrt(excess.Sum(x => x > 0 ? x * x : 0)) : excess.Max();
            static double Radius(Vector3D p) => double.Hypot(p.X, p.Y);
            void Check(string name, Vector3D start, Func<Vector3D, double> expected)
            {
                Vector3D point = start + Math.Pow(10, drawn.Item2) * drawn.Item1;
                Assert.Equal(expected(point), Place(Shapes[name]).Nearest(point).Distance, 4e-15);
                Agreement.AssertClose(Math.Abs(expected(point)), Place(Shapes[name]).Distance(point), 0.1);
            }

            Check("cylinder", new(0.3, 0.4, -0.6), p => Beyond(Radius(p) - 0.5, Math.Abs(p.Z) - 0.6));
            Check("torus", new(0, 0.5, 0), p => double.Hypot(Radius(p) - 0.8, p.Z) - 0.3);
            Check("box", new(0.5, -0.2, 0.8), p => Beyond(Math.Abs(p.X) - 0.5, Math.Abs(p.Y) - 0.2, Math.Abs(p.Z) - 0.8));
        });

    /// <summary>No point of a fine grid on the faces is nearer, and the nearest of them is not much farther.</summary>
    [Theory]
    [MemberData(nameof(Names))]
    public void NoPointOfTheSurfaceIsNearer(string name)
    {
        PlacedShape body = Place(Shapes[name]);
        double[] steps = [.. Enumerable.Range(-6, 13).Select(k => k / 6.0)];
        Vector3D[] grid = [.. from face in body.Shape.Faces from u in steps from v in steps select face.At(u, v)];
        Gen.Select(Arbitrary.Direction, Arbitrary.Between(-0.5, 3)).Check(25, drawn =>
        {
            Vector3D point = Math.Max(drawn.Item2, 0) * drawn.Item1;
            double least = grid.Min(node => (node - point).Length), found = Math.Abs(body.Nearest(point).Distance);
            Assert.InRange(found, least - 0.1, least * (1 + 1e-3));
            Agreement.AssertClose(found, body.Distance(point), 0.1);
            Assert.InRange(body.Farthest(drawn.Item1).Dot(drawn.Item1) - grid.Max(drawn.Item1.Dot), -1e-15, 0.02);
        });
    }

    /// <summary>Where the faces at a corner lean both ways, as at the foot of a step, one normal alone would mislead.</summary>
    [Fact]
    public void TheSignIsRightAtEveryCornerOfAStep()
    {
        (int, int, int)[] cells = [(0, 0, 0), (1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 1, 0)];
        MeshShape shape = Polyhedron.Voxels(cells).Load();
        var body = new PlacedShape(shape, shape.Centroid, Rotation.Identity);
        Gen.Select(Gen.Int[0, 2].Array[3], Arbitrary.Direction, Arbitrary.Between(-11, -1)).Check(1000, drawn =>
        {
            Vector3D p = new Vector3D(drawn.Item1[0], drawn.Item1[1], drawn.Item1[2]) + Math.Pow(10, drawn.Item3) * drawn.Item2;
            bool inside = cells.Contains(((int)Math.Floor(p.X), (int)Math.Floor(p.Y), (int)Math.Floor(p.Z)));
            Assert.Equal(inside, body.Nearest(p).Distance < 0);
        });
    }

    /// <summary>Convex bodies whose farthest points face each other across a slab have its thickness for a gap.</summary>
    [Fact]
    public void FindsTheGapThatWasBuiltBetweenConvexBodies() =>
        Gen.Select(Convex, Convex, Arbitrary.Turn.Array[2], Arbitrary.Direction, Arbitrary.Between(-9, 0)).Check(150, drawn =>
        {
            (Shape first, Shape second, Rotation[] turns, Vector3D normal, double log) = drawn;
            (PlacedShape a, PlacedShape b) = (new(first, default, turns[0]), new(second, default, turns[1]));
            double width = Math.Pow(10, log);
            Gap gap = Proximity.Between(a, b with { Center = a.Farthest(normal) - b.Farthest(-normal) + width * normal });
            Agreement.AssertClose(width, gap.Width, 1e-4);
            Agreement.AssertClose(normal, gap.Normal, 0.02);
        });

    [Theory]
    [InlineData(0.1)]
    [InlineData(1e-5)]
    [InlineData(1e-9)]
    public void FindsGapsAlongLinesAndAcrossFaces(double gap)
    {
        Rotation turn = Rotation.About(new(1, 2, 3), 40), spin = Rotation.About(Vector3D.UnitZ, 17);
        void Check(Shape first, Shape second, Vector3D center, Rotation orientation) => Agreement.AssertClose(
            gap,
            Proximity.Between(new(first, default, turn), new(second, turn.Apply(center), orientation.Then(turn))).Width,
            1e-4);

        Check(new Cylinder(1, 9), new Cylinder(0.5, 4), (1.5 + gap) * new Vector3D(0.6, 0.8, 0), spin);
        Check(new Cylinder(1, 2), new Cylinder(1, 2), new(0, 0, 2 + gap), spin);
        Check(new Capsule(1, 9), new Cylinder(1, 7), new(2 + gap, 0.3, 0.7), Rotation.About(Vector3D.UnitX, 50));
        Check(new Box(1, 2, 3), new Prism(6, 1, 1), new(0.2, 0.1, 2 + gap), spin);
        Check(new Box(9, 9, 1), new Torus(2, 0.5), new(0.2, 0.1, 1 + gap), spin);
        Check(new Torus(2, 0.5), new Torus(2, 0.5), new(0, 0, 1 + gap), spin);
        Check(new Torus(2, 0.5), new Sphere(1.5 - gap), default, spin);
        Check(new Torus(2, 0.5), new Torus(2, 0.5), new(3 - gap, 0, 0), Rotation.About(Vector3D.UnitX, 90));

        // Two rims that cross at right angles, each at 45° to the gap.
        var upper = new Cylinder(1, 2);
        PlacedShape lower = new(upper, default, Rotation.ZTo(new(1, 0, 1)));
        Agreement.AssertClose(
            gap, Proximity.Between(lower, new(upper, new(0, 0, Math.Sqrt(8) + gap), Rotation.ZTo(new(0, 1, 1)))).Width, 1e-4);
    }

    /// <summary>The ring is tilted by so little that the search must follow a nearly level valley to its lowest point.</summary>
    [Fact]
    public void FollowsAValley()
    {
        const double Tilt = 1e-7, Gap = 1e-9;
        var ring = new PlacedShape(
            new Torus(2, 0.5), new(0, 0, 1 + 2 * Tilt + Gap), Rotation.About(new(3, 1, 0), Tilt * 180 / Math.PI));
        Agreement.AssertClose(Gap, Proximity.Between(Place(new Torus(2, 0.5)), ring).Width, 1e-3);
    }

    [Theory]
    [InlineData(1e-2)]
    [InlineData(1e-9)]
    public void FindsTheGapOfACurvedMeshFromAPlate(double gap) => Arbitrary.Turn.Check(5, turn =>
    {
        var mesh = new PlacedShape(Shapes["triangles"], default, turn);
        double top = mesh.Farthest(Vector3D.UnitZ).Z;
        Assert.Equal(1, top, 0.003);
        var plate = new PlacedShape(new Box(5, 5, 1), new(0, 0, top + 0.5 + gap), Rotation.Identity);
        Agreement.AssertClose(gap, Proximity.Between(mesh, plate).Width, 1e-4);
    });

    private static PlacedShape Place(Shape shape) => new(shape, default, Rotation.Identity);
}
