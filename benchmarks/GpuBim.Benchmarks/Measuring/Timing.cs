using System.Diagnostics;

namespace GpuBim.Benchmarks.Measuring;

/// <summary>Seconds of processor time, on all threads, and seconds on the clock.</summary>
internal readonly record struct Timing(double Cpu, double Elapsed)
{
    /// <summary>Long enough for .NET to have recompiled whatever is hot.</summary>
    private const double WarmSeconds = 1.2;

    private const int LeastRuns = 3;

    public static Timing Once(Action work)
    {
        (TimeSpan cpu, long start) = (Environment.CpuUsage.TotalTime, Stopwatch.GetTimestamp());
        work();
        return new((Environment.CpuUsage.TotalTime - cpu).TotalSeconds, Stopwatch.GetElapsedTime(start).TotalSeconds);
    }

    /// <summary>The best of repeated runs.</summary>
    public static Timing Warm(Action work)
    {
        // Windows counts processor time in ticks of 16 ms, so there each run repeats the work for several.
        int repeats = OperatingSystem.IsWindows() ? (int)Math.Ceiling(0.2 / Once(work).Elapsed) : 1;
        Timing best = Best(() => Once(() => Enumerable.Range(0, repeats).ToList().ForEach(_ => work())));
        return new(best.Cpu / repeats, best.Elapsed / repeats);
    }

    public static Timing Best(Func<Timing> run)
    {
        var runs = new List<Timing>();
        while (runs.Count < LeastRuns || runs.Sum(timing => timing.Elapsed) < WarmSeconds)
        {
            runs.Add(run());
        }

        return new(runs.Min(timing => timing.Cpu), runs.Min(timing => timing.Elapsed));
    }
}
