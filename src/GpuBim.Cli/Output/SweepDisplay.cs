using System.Diagnostics;
using GpuBim.Campaigns;

namespace GpuBim.Cli.Output;

/// <summary>Shows a sweep's progress and time left: as a bar on a terminal, and as a line a minute in a log.</summary>
internal sealed class SweepDisplay(Terminal terminal) : IProgress<SweepProgress>, IDisposable
{
    private readonly ProgressLine? bar = terminal.ShowProgress("sweep");
    private readonly Stopwatch silence = Stopwatch.StartNew();

    /// <summary>The latest progress, if the sweep has begun.</summary>
    public SweepProgress? Last { get; private set; }

    public static string Describe(SweepProgress progress) =>
        $"{progress.Finished} of {progress.Total} points"
        + (progress.Failed > 0 ? $", {progress.Failed} failed" : "")
        + (progress.TimeLeft is TimeSpan left && progress.Finished < progress.Total ? $", about {Roughly(left)} left" : "");

    public void Report(SweepProgress value)
    {
        Last = value;
        if (bar is not null)
        {
            bar.Report(value.Fraction, Describe(value));
        }
        else if (silence.Elapsed.TotalMinutes >= 1)
        {
            terminal.Note(Describe(value) + ".");
            silence.Restart();
        }
    }

    public void Dispose() => bar?.Dispose();

    private static string Roughly(TimeSpan time) => FormattableString.Invariant(time switch
    {
        { TotalSeconds: < 100 } => $"{Math.Ceiling(time.TotalSeconds)} s",
        { TotalMinutes: < 100 } => $"{time.TotalMinutes:0} min",
        { TotalHours: < 48 } => $"{time.TotalHours:0.0} h",
        _ => $"{time.TotalDays:0} days",
    });
}
