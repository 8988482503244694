using GpuBim.Devices;
using GpuBim.Discretization.Surfaces;
using GpuBim.Geometry;
using GpuBim.Operators;
using GpuBim.Operators.Near;
using GpuBim.Operators.Surfaces;
using GpuBim.Tests.Devices;

namespace GpuBim.Tests.Solver;

/// <summary>Scenes of many bodies, which are solved without their matrices and by the fast sum.</summary>
public sealed class CrowdTests
{
    [Fact]
    public void TheFastSumGivesThePotentialsOfTheDirectOne()
    {
        const double Accuracy = 3e-6;
        using var device = new MeteredDevice(Device.Open("cpu"));
        using var memory = new DeviceScope(device);
        var job = new Job(device);
        SurfaceMesh mesh = new SurfaceMesher(Crowd(4), Mirrors.None, 1e-4, probes: [], job).Build(_ => false);
        var targets = Targets.AtNodes(mesh, _ => true, _ => []);
        using var weights = new NearWeights(LayerForm.SingleLayer, job);
        var pairs = new NearPairs(mesh, targets, weights.Update(mesh, targets, Accuracy, job, _ => { }));
        double[] charges = mesh.Select(node => node.Area * (0.1 + node.Normal.X));
        (long Pairs, double[] Potentials) Sum(double farAccuracy)
        {
            long before = device.Pairs;
            var request = new LayerRequest("test", LayerForm.SingleLayer, _ => true, Columns: 1, farAccuracy);
            double[] potentials = new SurfaceOperator(pairs, weights.Buffer, request, memory, job).Whole([charges])[0];
            return (device.Pairs - before, potentials);
        }

        (long directPairs, double[] direct) = Sum(0);
        (long fastPairs, double[] fast) = Sum(Accuracy);
        Assert.InRange(fastPairs, 1, 0.8 * directPairs);
        Assert.InRange(direct.Zip(fast, (a, b) => Math.Abs(a - b)).Max() / direct.Max(Math.Abs), 0, 1e-6);
    }

    /// <summary>The two equations share only their quadrature.</summary>
    [Fact]
    public void OneSolveOfTheSingleLayerAgreesWithTheMatricesOfTheEllipsoids()
    {
        Scene scene = Crowd(2);
        Solution single = Promise.BySingleLayer(scene, 1e-5, matrices: false);
        Solution expected = Promise.Solve(scene, 1e-6);
        Promise.AssertBalanced(single, 1e-5);
        Assert.InRange(expected.DifferenceFrom(single).Tolerance, 0, Math.Min(1e-5, 3 * single.ErrorEstimate!.Value.Tolerance));
        Assert.Contains("Matrices", Assert.Throws<InvalidOperationException>(() => single.PotentialMatrix).Message);
    }

    [Fact]
    public void ACrowdThatCannotFitIsRefusedBeforeItIsMeshed()
    {
        var stages = new List<SolverStage>();
        var options = new SolverOptions { Device = Promise.Cpu, MemoryLimit = 1 << 30 };
        Assert.Throws<DeviceException>(() => BoundaryIntegralSolver.Solve(Crowd(15), options, new Watcher(stages)));
        Assert.Equal([SolverStage.Meshing], stages);
    }

    [Fact]
    public void TooManyUnknownsAreRefusedByName()
    {
        var scene = new Scene(Enumerable.Range(0, 10_000).Select(k => new Conductor(new Box(1, 1, 1), new(2 * k, 0, 0))));
        Assert.Contains("its limit is 1e7", Assert.Throws<InvalidInputException>(() => Promise.Solve(scene, 1e-8)).Message);
    }

    private static Scene Crowd(int side)
    {
        var random = new Random(side);
        Vector3D Any() => new(random.NextDouble() - 0.5, random.NextDouble() - 0.5, random.NextDouble() - 0.5);
        Vector3D Site(int k) => 3 * new Vector3D(k % side, k / side % side, k / side / side) + Any();
        return new(Enumerable.Range(0, side * side * side)
            .Select(k => new Conductor(new Spheroid(1, 2), Site(k), Rotation.ZTo(Any()), Any().X)));
    }

    private sealed class Watcher(List<SolverStage> stages) : IProgress<SolverProgress>
    {
        public void Report(SolverProgress value) => stages.Add(value.Stage);
    }
}
