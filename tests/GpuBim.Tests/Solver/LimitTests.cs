using GpuBim.Tests.Cli;
using GpuBim.Tests.Devices;

namespace GpuBim.Tests.Solver;

/// <summary>The options of a solve, and what happens at the limits of each method.</summary>
public sealed class LimitTests
{
    private static readonly ReferenceCase Oblique = ReferenceCase.Named("kappa 4, gamma 0.449, psi 45, s 1e-1");

    [Fact]
    public void PicardsIterationGetsThereMoreSlowly()
    {
        Solution picard = BoundaryIntegralSolver.Solve(
            Oblique.Scene, new() { Tolerance = 1e-6, Device = Promise.Cpu, LinearSolver = LinearSolver.Picard });
        Promise.AssertKept(Oblique.Expected, picard, 1e-6);
        Assert.True(picard.Iterations > 2 * Promise.Solve(Oblique.Scene, 1e-6).Iterations);
    }

    [Fact]
    public void AStalledIterationReturnsItsBestWithAnHonestEstimate()
    {
        ReferenceCase reference = ReferenceCase.Named("kappa 1, gamma 0.5, psi 0, s 1e-6");
        Solution solution = BoundaryIntegralSolver.Solve(
            reference.Scene, new() { Tolerance = 1e-4, Device = Promise.Cpu, LinearSolver = LinearSolver.Picard });
        Assert.False(solution.Converged);
        Assert.Contains("stalled", Assert.Single(solution.Warnings));
        Assert.InRange(
            Promise.Error(reference.Expected, solution).PotentialMatrix, 1e-4, 3 * solution.ErrorEstimate!.Value.PotentialMatrix);
    }

    [Fact]
    public void TheDoubleLayerEquationAgreesWithItsAdjoint()
    {
        using var device = new WatchedDevice();
        Solution solution = BoundaryIntegralSolver.Solve(
            Oblique.Scene, new() { Tolerance = 1e-7, Device = device, CrossCheck = true, Precision = Precision.Double });
        Promise.AssertKept(Oblique.Expected, solution, 1e-7);
        int matvecs = device.Launches.Count(launch => launch.Kernel.StartsWith("Matvec", StringComparison.Ordinal));
        Assert.True(matvecs > solution.Iterations + 10);
    }

    [Fact]
    public void AProblemThatDoesNotFitIsRefusedBeforeAnythingIsIntegrated()
    {
        using var device = new WatchedDevice(new("gpu", "small", memoryBytes: 20 << 20));
        Assert.Contains(
            "too large for the memory of gpu",
            Assert.Throws<DeviceException>(() => BoundaryIntegralSolver.Solve(Oblique.Scene, new() { Device = device })).Message);

        // Only the search for near pairs can tell how many weights there will be.
        Assert.All(device.Launches, launch => Assert.Equal("NearTests", launch.Kernel));
    }

    [Fact]
    public void PastTheMemoryLimitTheBestResultComesBack()
    {
        // The first mesh gives Φ, but the bead's weak force takes a second.
        var ring = new Conductor(new Torus(1, 0.3), potential: 1);
        var scene = new Scene(ring, new Conductor(new Sphere(0.01), 3.0 / 7 * new Vector3D(2, 3, 6)));
        Solution solution = BoundaryIntegralSolver.Solve(
            scene, new() { Tolerance = 1e-4, Device = Promise.Cpu, MemoryLimit = 5_300_000 });
        Assert.False(solution.Converged);
        Assert.Contains("memory limit", Assert.Single(solution.Warnings));
        Assert.Equal(1 / 0.01, solution.PotentialMatrix[1, 1], 1e-2);
    }

    [Theory]
    [InlineData("--kappa 4 --separation 1e-11 --method bim", "below its limit of 2.5e-11", "axial, lubrication")]
    [InlineData("--kappa 4 --psi 45 --separation 1e-11", "below its limit of 2.5e-11", "does: lubrication")]
    [InlineData("--separation 1e-13 --method axial", "below its limit of 1e-12", "exact")]
    [InlineData("--kappa 4 --psi 45 --separation 1 --method axial", "one common axis", "bim")]
    [InlineData("--kappa 4 --separation 3 --method exact", "two spheres", "bim, axial, reflection1, reflection2")]
    [InlineData("--separation 3 --method lubrication", "above its limit", "exact")]
    [InlineData("--kappa 500 --separation 1 --method bim", "a factor of 100;", "axial")]
    [InlineData("--kappa 5000 --separation 1", "a factor of 1000", "reflection2")]
    public void AMethodThatDoesNotApplyNamesTheLimitAndThoseThatDo(string options, string cause, string cure)
    {
        ToolRun run = ToolRun.Of($"pair --device cpu {options}");
        run.AssertFailed(2, cause);
        Assert.Contains(cure, run.Error);
    }

    [Fact]
    public void AGapThatTheCoordinatesBlurIsRefused()
    {
        var scene = new Scene(
            new Conductor(new Spheroid(1, 2), new(1e4, 0, 0)), new Conductor(new Sphere(1), new(1e4, 0, 2 + 1e-7)));
        Assert.Contains(
            "precision of the coordinates", Assert.Throws<InvalidInputException>(() => Promise.Solve(scene, 1e-8)).Message);
    }

    [Theory]
    [InlineData(1, 30, 1e-3, Method.Exact)]
    [InlineData(4, 180, 1e-3, Method.Axial)]
    [InlineData(4, 30, 1, Method.Bim)]
    [InlineData(4, 30, 1e3, Method.Reflection2)]
    public void AutoTakesTheFastestMethodThatMeetsTheTolerance(double kappa, double psi, double separation, Method expected)
    {
        Scene scene = new SpheroidSpherePair(kappa, 0.5, psi).At(separation, 1, 2);
        Solution solution = Promise.Solve(scene, 1e-6, Method.Auto), solved = Promise.Solve(scene, 1e-9);
        Assert.Equal(expected, solution.Method);
        Promise.AssertKept(solved, solution, 1e-6, solved.ErrorEstimate!.Value);
    }

    [Fact]
    public void AnOptionOfTheThreeDimensionalSolveMakesAutoTakeIt() => Assert.Equal(
        Method.Bim,
        Electrostatics.Solve(
            new SpheroidSpherePair(1, 1).At(1), Method.Auto, new() { LinearSolver = LinearSolver.Picard }).Method);

    [Fact]
    public void ProgressPassesThroughEveryStageAndCancellationStopsIt()
    {
        using var source = new CancellationTokenSource();
        var stages = new List<SolverStage>();
        var progress = new Listener(report =>
        {
            stages.Add(report.Stage);
            if (report.Stage == SolverStage.Forces)
            {
                source.Cancel();
            }
        });
        Assert.ThrowsAny<OperationCanceledException>(
            () => BoundaryIntegralSolver.Solve(Oblique.Scene, new() { Tolerance = 1e-4 }, progress, source.Token));
        Assert.Equal(Enum.GetValues<SolverStage>(), stages.Distinct());
    }

    private sealed class Listener(Action<SolverProgress> listen) : IProgress<SolverProgress>
    {
        public void Report(SolverProgress value) => listen(value);
    }
}
