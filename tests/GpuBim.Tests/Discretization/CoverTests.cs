using GpuBim.Discretization;
using GpuBim.Discretization.Polar;
using GpuBim.Discretization.Surfaces;
using GpuBim.Geometry;
using GpuBim.Geometry.Distances;
using GpuBim.Tests.Solver;

namespace GpuBim.Tests.Discretization;

/// <summary>Caps, cells and what is left of the faces must cover each body exactly once, wherever its contacts are.</summary>
public sealed class CoverTests
{
    private static readonly Dictionary<string, (Shape Shape, double Area, double Volume)> Shapes = new()
    {
        ["sphere"] = (new Sphere(1), 4 * Math.PI, 4 * Math.PI / 3),
        ["capsule"] = (new Capsule(0.5, 1), 2 * Math.PI, 5 * Math.PI / 12),
        ["torus"] = (new Torus(1, 0.4), 1.6 * Math.PI * Math.PI, 0.32 * Math.PI * Math.PI),
        ["cylinder"] = (new Cylinder(1, 1), 4 * Math.PI, Math.PI),
        ["box"] = (new Box(1, 2, 3), 22, 6),
        ["prism"] = (new Prism(3, 1, 1), 4.5 * Math.Sqrt(3), 0.75 * Math.Sqrt(3)),
        ["hexagon"] = (new Prism(6, 1, 0.5), 3 * Math.Sqrt(3) + 3, 0.75 * Math.Sqrt(3)),
    };

    public static TheoryData<string> Names => [.. Shapes.Keys];

    /// <summary>Beads sit on the points of the body that are nearest to random points around it.</summary>
    [Theory]
    [MemberData(nameof(Names))]
    public void TheElementsHaveTheAreaAndTheVolumeOfTheBody(string name)
    {
        (Shape shape, double area, double volume) = Shapes[name];
        int capped = 0;
        for (int seed = 0; seed < 6; seed++)
        {
            var random = new Random(seed);
            Vector3D Any() => new(random.NextDouble() - 0.5, random.NextDouble() - 0.5, random.NextDouble() - 0.5);
            List<Conductor> bodies = [new(shape, Any(), Rotation.About(Any(), 100))];
            for (int k = 0; k <= seed; k++)
            {
                Vector3D point = bodies[0].Center + 1.05 * shape.OuterRadius * Any().Unit();
                Vector3D foot = bodies[0].Placed.Nearest(point).Point;
                Vector3D center = foot + (0.1 + Math.Pow(10, -3 - 3 * random.NextDouble())) * (point - foot).Unit();
                if (bodies.Skip(1).All(other => (other.Center - center).Length > 0.21))
                {
                    bodies.Add(new(new Sphere(0.1), center));
                }
            }

            SurfaceMesh mesh = Cover(new(bodies));
            capped += mesh.Groups.Any(group => group.Length == 2) ? 1 : 0;
            AssertCovers(mesh, area, volume);
        }

        Assert.InRange(capped, 3, 6);
    }

    /// <summary>A contact on the seam of a capsule, or just off it, still gets caps that face each other.</summary>
    [Theory]
    [InlineData(0.5)]
    [InlineData(0.498)]
    [InlineData(-0.5)]
    public void AContactAtASeamHasFacingCaps(double height)
    {
        (Shape shape, double area, double volume) = Shapes["capsule"];
        SurfaceMesh mesh = Cover(new(new Conductor(shape), new Conductor(new Sphere(0.6), new(0.66000006, 0.88000008, height))));
        AssertCovers(mesh, area, volume);
        int[][] pairs = [.. mesh.Groups.Where(group => group.Length == 2)];
        Assert.Equal(2, pairs.Select(pair => ((PolarPatch)mesh.Element(pair[0]).Patch).Kind).Distinct().Count());
    }

    /// <summary>A smooth charge must survive cuts and changes of order, on graded and on polar patches.</summary>
    [Fact]
    public void RefinementCarriesTheChargeOver()
    {
        SurfaceMesh mesh = Cover(new(new Conductor(new Cylinder(1, 1)), new Conductor(new Sphere(0.5), new(0.2, 0, 1.001))));
        static double Charge(Node node) => node.Area * (2 + node.Arm.X);
        ElementChange Change(int[] group, int k) => new(new(9 + k % 3, 11), SplitU: k % 2 == 0, SplitV: k % 3 == 0);
        var refined = new RefinedMesh(mesh, [.. mesh.Groups.Select(Change)], new(Promise.Cpu));
        double[] carried = refined.Interpolate([mesh.Select(Charge)])[0];
        double[] expected = refined.Mesh.Select(Charge);
        Assert.InRange(carried.Zip(expected, (a, b) => Math.Abs(a - b)).Sum() / expected.Sum(), 0, 1e-6);
    }

    private static SurfaceMesh Cover(Scene scene)
    {
        SurfaceMesh mesh =
            new SurfaceMesher(scene, Mirrors.None, tolerance: 1e-3, probes: [], new(Promise.Cpu)).Build(_ => false);
        ElementChange[] changes = [.. mesh.Groups.Select(_ => new ElementChange(new(16, 16), false, false))];
        return (SurfaceMesh)new RefinedMesh(mesh, changes, new(Promise.Cpu)).Mesh;
    }

    /// <summary>
    /// By Gauss's theorem ∮ n dS = 0 and ∮ x·n dS = 3V, which a crack, an overlap or a turned normal would break.
    /// </summary>
    private static void AssertCovers(Mesh mesh, double area, double volume)
    {
        Node[] nodes = mesh.Nodes(mesh.NodesOf(0)).ToArray();
        Assert.Equal(1, nodes.Sum(node => node.Area) / area, 1e-10);
        Assert.Equal(1, nodes.Sum(node => node.Area * node.Arm.Dot(node.Normal)) / (3 * volume), 1e-10);
        Assert.InRange(nodes.Aggregate(default(Vector3D), (sum, node) => sum + node.Area * node.Normal).Length, 0, 1e-10 * area);
    }
}
