using GpuBim.Benchmarks;
using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Discretization.Faces;
using GpuBim.Operators.Near;
using GpuBim.Solvers;
using GpuBim.Solvers.Charges;
using GpuBim.Solvers.Faces;

namespace GpuBim.Tests.Solver;

/// <summary>Scenes of many bodies, which are solved without their matrices and by the fast sum.</summary>
public sealed class CrowdTests
{
    [Fact]
    public void TheFastSumGivesTheSolutionOfTheDirectOne()
    {
        var problem = new Problem([Crowd(4)], matrices: null);
        (long Pairs, Solution Solution) Solve(double farAccuracy)
        {
            using var device = new MeteredDevice(Device.Open("cpu"));
            var job = new Job(device);
            var nodes = new Nodes(FaceMesh.Of(problem.Space, new(1e-5, 5), probes: [], job), order: 5);
            var pairs = new NearPairs(nodes, 3e-6, job) { FarAccuracy = farAccuracy };
            Solution solution = new FaceSolver(problem, new(), job).Solve(pairs, new(5, 1e-7), null).Rung.Level!.Solutions[0];
            return (device.Pairs, solution);
        }

        ((long directPairs, Solution direct), (long fastPairs, Solution fast)) = (Solve(0), Solve(3e-6));
        Assert.InRange(fastPairs, 1, 0.8 * directPairs);
        Assert.InRange(direct.DifferenceFrom(fast).Tolerance, 0, 1e-6);
    }

    /// <summary>The two equations share only their quadrature.</summary>
    [Fact]
    public void OneSolveOnFacesAgreesWithTheMatricesOfTheEllipsoids()
    {
        Scene scene = Crowd(2);
        var options = new SolverOptions { Tolerance = 1e-5, Device = Promise.Cpu };
        Solution onFaces = Refinement.Solve(FaceLadder.Of, new([scene], matrices: false), options, null, default)[0];
        Solution expected = Promise.Solve(scene, 1e-6);
        Promise.AssertBalanced(onFaces, 1e-5);
        Assert.InRange(expected.DifferenceFrom(onFaces).Tolerance, 0, Math.Min(1e-5, 3 * onFaces.ErrorEstimate!.Value.Tolerance));
        Assert.Contains("Matrices", Assert.Throws<InvalidOperationException>(() => onFaces.PotentialMatrix).Message);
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
