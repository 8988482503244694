using GpuBim.Validation;

namespace GpuBim.Benchmarks.Sections;

/// <summary>
/// Steps of a simulation, each of which starts from the solution of the one before, against a solve from nothing. A first solve
/// and a first step warm the process, and are not counted.
/// </summary>
internal static class WarmSteps
{
    private const int Bodies = 200, Steps = 3;

    /// <summary>A step should cost at most this share of a solve from nothing.</summary>
    private const double TargetShare = 1.0 / 3;

    public static void Run(Bench bench)
    {
        Header("Steps of a simulation", "Scene", "Bodies", "Cold solve", "Mean step", "Share", "Target", "Difference");
        Measure(bench, Suspension.Rods);
        Measure(bench, Suspension.Spheres);
    }

    /// <summary>The cold solve is of the last scene, so that it also checks what the steps arrived at.</summary>
    private static void Measure(Bench bench, Suspension kind)
    {
        var random = new SplitMix(seed: 1, index: 2);
        Scene scene = kind.Draw(Bodies);
        Solution warm = Solve(bench, scene, startFrom: null).Solution;
        scene = RandomStep.From(scene, random);
        warm = Solve(bench, scene, warm).Solution;
        double meanSeconds = 0;
        for (int step = 0; step < Steps; step++)
        {
            scene = RandomStep.From(scene, random);
            (warm, double seconds) = Solve(bench, scene, warm);
            meanSeconds += seconds / Steps;
        }

        (Solution cold, double coldSeconds) = Solve(bench, scene, startFrom: null);
        Row(
            kind.Name, $"{Bodies}", Time(coldSeconds), Time(meanSeconds), Round(meanSeconds / coldSeconds), Round(TargetShare),
            $"{cold.DifferenceFrom(warm).Tolerance:0e0}");
    }

    /// <summary>It solves a copy of the scene, since a scene keeps the gaps that a solve has measured.</summary>
    private static (Solution Solution, double Seconds) Solve(Bench bench, Scene scene, Solution? startFrom)
    {
        var options = new SolverOptions { Device = bench.Device, Tolerance = Suspension.Tolerance, StartFrom = startFrom };
        Solution? solution = null;
        var timing = Timing.Once(() => solution = BoundaryIntegralSolver.Solve(new(scene.Bodies), options));
        return (Bench.Converged(solution!), bench.Cost(timing));
    }
}
