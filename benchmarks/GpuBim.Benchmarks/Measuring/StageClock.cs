using System.Diagnostics;

namespace GpuBim.Benchmarks.Measuring;

/// <summary>Times the stages of repeated solves from their progress reports.</summary>
internal sealed class StageClock : IProgress<SolverProgress>
{
    private readonly List<double[]> runs = [];
    private SolverStage stage;
    private long since;

    /// <summary>The median seconds of each stage; empty if nothing was solved.</summary>
    public IEnumerable<(SolverStage Stage, double Seconds)> Medians =>
        from known in Enum.GetValues<SolverStage>()
        where runs.Count > 0
        select (known, runs.Select(run => run[(int)known]).Order().ElementAt(runs.Count / 2));

    public Solution Time(Func<IProgress<SolverProgress>, Solution> solve)
    {
        runs.Add(new double[Enum.GetValues<SolverStage>().Length]);
        (stage, since) = (SolverStage.Meshing, Stopwatch.GetTimestamp());
        Solution solution = solve(this);
        Report(default);
        return solution;
    }

    public void Report(SolverProgress value)
    {
        runs[^1][(int)stage] += Stopwatch.GetElapsedTime(since).TotalSeconds;
        (stage, since) = (value.Stage, Stopwatch.GetTimestamp());
    }
}
