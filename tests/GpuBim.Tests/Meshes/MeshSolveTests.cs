using GpuBim.Tests.Analytic;

namespace GpuBim.Tests.Meshes;

public sealed class MeshSolveTests
{
    /// <summary>Helsing and Perfekt's capacitance of the unit cube.</summary>
    private const double CubeCapacitance = 0.66067815409957;

    [Theory]
    [InlineData("obj")]
    [InlineData("stl")]
    [InlineData("stl-binary")]
    [InlineData("22")]
    [InlineData("22-binary")]
    [InlineData("41")]
    [InlineData("41-binary")]
    public void ACubeWithAThirdOfItsFacetsTurnedOverHasItsCapacitance(string format) =>
        Agreement.AssertClose(CubeCapacitance, Capacitance(Polyhedron.Cube.WithAThirdTurnedOver().Load(format)), 1e-4);

    /// <summary>Kelvin's 2(1 − 1/√3). This mesh has the volume of a hemisphere to 1e-5.</summary>
    [Fact]
    public void ACurvedMeshWithARimHasTheCapacitanceOfAHemisphere() => Agreement.AssertClose(
        2 * (1 - 1 / Math.Sqrt(3)), Capacitance(MeshFile.Load(Samples.Path("dome-quadrilaterals-4.msh"))), 1e-4);

    /// <summary>
    /// The elements lie outside the unit spheres by 9e-5 on average, and the results are off by about that much. To first order
    /// the rest of their error does not count, so spheres with the same volumes and centroids agree more closely.
    /// </summary>
    [Fact]
    public void SpheresOfOrderThreeMatchTheSeriesAsWellAsTheirGeometryAllows()
    {
        IReadOnlyList<MeshShape> shapes = MeshFile.LoadAll(Samples.Path("spheres.msh"));
        static Solution Solve(Method method, params IEnumerable<(Shape Shape, Vector3D Center)> bodies) => Electrostatics.Solve(
            new(bodies.Select((body, k) => new Conductor(body.Shape, body.Center, charge: k + 1))),
            method,
            new() { Tolerance = 1e-5 });
        static (Shape, Vector3D) OfEqualVolume(MeshShape shape) =>
            (new Sphere(Math.Cbrt(0.75 * shape.Volume / Math.PI)), shape.Centroid);

        Solution meshed = Solve(Method.Auto, shapes.Select(shape => ((Shape)shape, shape.Centroid)));
        Solution ideal = Solve(Method.Exact, (new Sphere(1), default), (new Sphere(1), new(3, 0, 0)));
        Solution matched = Solve(Method.Exact, shapes.Select(OfEqualVolume));
        Assert.True(meshed.Converged);
        Agreement.AssertClose(ideal.PotentialMatrix, meshed.PotentialMatrix, 2e-4);
        Agreement.AssertClose(ideal.Forces[1], meshed.Forces[1], 2e-4);
        Agreement.AssertClose(matched.PotentialMatrix, meshed.PotentialMatrix, 1e-5);
    }

    private static double Capacitance(MeshShape shape)
    {
        Solution solution = Electrostatics.Solve(
            new(new Conductor(shape, shape.Centroid, charge: 1)), options: new() { Tolerance = 1e-4 });
        Assert.True(solution.Converged);
        return solution.CapacitanceMatrix[0, 0];
    }
}
