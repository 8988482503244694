namespace GpuBim.Benchmarks.Sections;

/// <summary>Ten thousand random rods, as a whole process on all cores. It takes minutes, so it runs only when named.</summary>
internal static class Cloud
{
    public const string Name = "cloud";

    private const int Bodies = 10_000;
    private const double Tolerance = 1e-4;

    /// <summary>The targets are for two cores.</summary>
    private const double TargetSeconds = 600, TargetBytes = 12L << 30;

    public static void Run(Bench bench)
    {
        Header(
            "A cloud", "Scene", "Bodies", "Unknowns", "Iterations", "Cores", "Elapsed", "Target on two cores", "Baseline pairs",
            "Peak memory", "Target");
        var run = SuspensionProcess.Run(bench, Suspension.Rods, Bodies, Tolerance, threads: null);
        Row(
            Suspension.Rods.Name, $"{Bodies:#,0}", $"{run.Unknowns:#,0}", $"{run.Iterations}", $"{Environment.ProcessorCount}",
            Time(run.Timing.Elapsed), Time(TargetSeconds), bench.InPairs(bench.Cost(run.Timing)), Size(run.PeakBytes),
            Size(TargetBytes));
    }
}
