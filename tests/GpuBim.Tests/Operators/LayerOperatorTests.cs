using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Discretization.Polar;
using GpuBim.Geometry;
using GpuBim.Numerics;
using GpuBim.Operators;
using GpuBim.Operators.Near;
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
        Nodes nodes = NodesOf(new SpheroidSpherePair(kappa, gamma, psi).At(separation), order: 12);
        double[] On(int body) => [.. Enumerable.Range(0, nodes.Count).Select(k => nodes.PatchOf(k).Body == body ? 1.0 : 0)];
        double[][] images = Apply(nodes, LayerForm.DoubleLayer, On(0), On(1));
        Assert.All(
            [0, 1],
            body => Assert.InRange(images[body].Zip(On(body), (image, density) => Math.Abs(image + density)).Max(), 0, 1e-7));
    }

    /// <summary>A lone ellipsoid's charge is uniform in solid angle, and it solves Robin's equation σ = K σ.</summary>
    [Theory]
    [InlineData(1, 1, 0.05)]
    [InlineData(0.05, 0.05, 1)]
    [InlineData(1, 0.6, 0.2)]
    public void TheLoneChargeIsAFixedPointOfTheAdjoint(double x, double y, double z)
    {
        Nodes nodes = NodesOf(
            new(new Conductor(new Ellipsoid(x, y, z), new(1, 2, 3), Rotation.About(new(1, 1, 0), 20))), order: 12);
        double[] density = nodes.Select(node => node.SolidAngle / node.Area);
        Assert.InRange(Apply(nodes, LayerForm.Adjoint, density)[0].Zip(density, (a, b) => Math.Abs(a / b - 1)).Max(), 0, 1e-8);
    }

    /// <summary>On a sphere, the harmonic of degree l has the eigenvalue 1/(2l + 1).</summary>
    [Fact]
    public void SphericalHarmonicsAreEigenfunctions()
    {
        Nodes nodes = NodesOf(new(new Conductor(new Sphere(2))), order: 14);
        double[][] harmonics =
        [
            nodes.Select(n => n.Normal.X),
            nodes.Select(n => n.Normal.X * n.Normal.Z),
            nodes.Select(n => n.Normal.X * n.Normal.Y * n.Normal.Z),
        ];
        foreach ((int k, double[] image) in Apply(nodes, LayerForm.Adjoint, harmonics).Index())
        {
            Assert.InRange(image.Zip(harmonics[k], (a, b) => Math.Abs(a - b / (2 * k + 3))).Max(), 0, 1e-9);
        }
    }

    /// <summary>A body with six contacts has cells with corners; its patches must still cover it exactly once.</summary>
    [Fact]
    public void ThePatchesTileEveryBody()
    {
        Vector3D[] directions =
            [new(1, 0, 0), new(-1, 0.2, 0), new(0.1, 1, 0.3), new(0, -1, 0.4), new(0.3, -0.1, 1), new(0, 0.4, -1)];
        static Conductor Satellite(Vector3D d, int i) => new(new Sphere(0.5), (1.5 + Math.Pow(10, -i - 1)) * d.Unit());
        var scene = new Scene([new Conductor(new Sphere(1)), .. directions.Select(Satellite)]);
        Nodes nodes = NodesOf(scene, order: 12);
        double[] solidAngles = nodes.Select(node => node.SolidAngle);
        Assert.All(Enumerable.Range(0, 7), body => Assert.Equal(4 * Math.PI, solidAngles[nodes.Of(body)].Sum(), 1e-10));
    }

    private static Nodes NodesOf(Scene scene, int order) =>
        new(PolarMesh.Of(scene, Mirrors.Of(scene.Surfaces), tail: 2e-5, new(Promise.Cpu)), order);

    private static double[][] Apply(Nodes nodes, LayerForm form, params double[][] densities)
    {
        using var memory = new DeviceScope(Promise.Cpu);
        var pairs = new NearPairs(nodes, accuracy: 1e-11, new(Promise.Cpu));
        return new LayerOperator(pairs, form, densities.Length, memory, new(Promise.Cpu))
            .Apply([.. densities.Select(f => Dense.Times(f, nodes.Select(node => node.Area / (2 * Math.PI))))]);
    }
}
