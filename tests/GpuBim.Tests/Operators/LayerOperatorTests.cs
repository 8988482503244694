using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Discretization.Surfaces;
using GpuBim.Geometry;
using GpuBim.Numerics;
using GpuBim.Operators;
using GpuBim.Operators.Surfaces;
using GpuBim.Tests.Solver;

namespace GpuBim.Tests.Operators;

/// <summary>The operator against identities of potential theory, node by node.</summary>
public sealed class LayerOperatorTests
{
    /// <summary>Gauss's identity: the double layer of density 1 on a body is −1 on that body and 0 outside it.</summary>
    [Theory]
    [InlineData(1, 1, 0, 1)]
    [InlineData(3, 0.4, 50, 1e-2)]
    [InlineData(0.3, 2, 90, 1e-5)]
    public void TheDoubleLayerOfAConstantIsGausssIntegral(double kappa, double gamma, double psi, double separation)
    {
        Mesh mesh = MeshOf(new SpheroidSpherePair(kappa, gamma, psi).At(separation), order: 12);
        double[] On(int body) =>
            [.. Enumerable.Range(0, mesh.Count).Select(k => mesh.Elements[mesh.ElementAt(k)].Body == body ? 1.0 : 0)];
        double[][] images = Apply(mesh, LayerForm.DoubleLayer, On(0), On(1));
        Assert.All(
            [0, 1],
            body => Assert.InRange(images[body].Zip(On(body), (image, density) => Math.Abs(image + density)).Max(), 0, 1e-7));
    }

    /// <summary>
    /// A lone ellipsoid's density is the distance to its tangent plane, and it solves Robin's equation σ = K σ.
    /// </summary>
    [Theory]
    [InlineData(1, 1, 0.05)]
    [InlineData(0.05, 0.05, 1)]
    [InlineData(1, 0.6, 0.2)]
    public void TheEquilibriumDensityIsAFixedPointOfTheAdjoint(double x, double y, double z)
    {
        Mesh mesh = MeshOf(new(new Conductor(new Ellipsoid(x, y, z), new(1, 2, 3), Rotation.About(new(1, 1, 0), 20))), order: 12);
        double[] density = mesh.Select(node => node.Arm.Dot(node.Normal));
        Assert.InRange(Apply(mesh, LayerForm.Adjoint, density)[0].Zip(density, (a, b) => Math.Abs(a / b - 1)).Max(), 0, 1e-8);
    }

    /// <summary>On a sphere, the harmonic of degree l has the eigenvalue 1/(2l + 1).</summary>
    [Fact]
    public void SphericalHarmonicsAreEigenfunctions()
    {
        Mesh mesh = MeshOf(new(new Conductor(new Sphere(2))), order: 14);
        double[][] harmonics =
        [
            mesh.Select(n => n.Normal.X),
            mesh.Select(n => n.Normal.X * n.Normal.Z),
            mesh.Select(n => n.Normal.X * n.Normal.Y * n.Normal.Z),
        ];
        foreach ((int k, double[] image) in Apply(mesh, LayerForm.Adjoint, harmonics).Index())
        {
            Assert.InRange(image.Zip(harmonics[k], (a, b) => Math.Abs(a - b / (2 * k + 3))).Max(), 0, 1e-9);
        }
    }

    /// <summary>The weights that a refined mesh takes over must give what new ones would, and cost far less.</summary>
    [Fact]
    public void RefinementKeepsTheWeightsOfWhatItLeavesAlone()
    {
        var scene = new Scene(new Conductor(new Box(1, 1, 1)), new Conductor(new Torus(1, 0.3), new(0, 0.5, 1.2)));
        Mesh mesh = MeshOf(scene, order: 5);
        ElementChange[] changes = [.. mesh.Groups.Select((_, k) => new ElementChange(new(5, k == 3 ? 7 : 5), k == 9, false))];
        Mesh refined = new RefinedMesh(mesh, changes, new(Promise.Cpu)).Mesh;
        using var device = new Devices.WatchedDevice();
        using var memory = new DeviceScope(device);
        (int Entries, double[] Potentials) Assemble(SurfacePotentials potentials, Mesh on)
        {
            device.Launches.Clear();
            LayerOperator layer = potentials.Assemble(on, new("test", LayerForm.SingleLayer, _ => true, 1, 1e-5), memory);
            return (NearEntries(device), layer.Whole([on.Select(node => node.Area)])[0]);
        }

        using SurfacePotentials kept = new(new(device), (_, _) => { }), fresh = new(new(device), (_, _) => { });
        Assemble(kept, mesh);
        (int added, double[] actual) = Assemble(kept, refined);
        (int all, double[] expected) = Assemble(fresh, refined);
        Assert.InRange(added, 1, all / 4);

        // A GPU cuts each batch by its own median piece, so the order of the sums may differ.
        Assert.All(expected.Zip(actual), pair => Assert.Equal(pair.First, pair.Second, tolerance: 1e-14 * pair.First));
    }

    [Fact]
    public void CongruentBodiesShareTheirActionOnThemselves()
    {
        int Entries(int bodies)
        {
            using var device = new Devices.WatchedDevice();
            Conductor Body(int k) =>
                new(new Box(1, 2, 3), new(50 * k, k * k, 0), Rotation.About(new(1, k, 2), 40 * k), charge: 1);
            BoundaryIntegralSolver.Solve(
                new(Enumerable.Range(0, bodies).Select(Body)), new() { Device = device, Tolerance = 1e-2 });
            return NearEntries(device);
        }

        Assert.InRange(Entries(5), 1, Entries(1));
    }

    private static int NearEntries(Devices.WatchedDevice device) =>
        device.Launches.Where(launch => launch.Kernel.StartsWith("NearIntegrals", StringComparison.Ordinal)).Sum(
            launch => launch.Items);

    private static Mesh MeshOf(Scene scene, int order)
    {
        Mirrors mirrors = scene.HasOnlyEllipsoids ? Mirrors.Of(scene.Surfaces) : Mirrors.None;
        SurfaceMesh mesh = new SurfaceMesher(scene, mirrors, tolerance: 1e-3, probes: [], new(Promise.Cpu)).Build(_ => true);
        ElementChange[] changes = [.. mesh.Groups.Select(_ => new ElementChange(new(order, order), false, false))];
        return new RefinedMesh(mesh, changes, new(Promise.Cpu)).Mesh;
    }

    private static double[][] Apply(Mesh mesh, LayerForm form, params double[][] densities)
    {
        using var memory = new DeviceScope(Promise.Cpu);
        using var potentials = new SurfacePotentials(new(Promise.Cpu), (_, _) => { });
        return potentials.Assemble(mesh, new("test", form, _ => true, densities.Length, Accuracy: 1e-11), memory)
            .Whole([.. densities.Select(f => Dense.Times(f, mesh.Select(node => node.Area / (2 * Math.PI))))]);
    }
}
