using System.Diagnostics;

namespace GpuBim.Cli.Output;

/// <summary>
/// One line on the terminal that is redrawn while work runs and erased afterwards. It needs only a carriage return, so it
/// works on any terminal, and beside --json, which must not pay for loading Spectre.Console.
/// </summary>
internal sealed class ProgressLine : IProgress<SolverProgress>, IDisposable
{
    private const int BarLength = 12;
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(150);

    private readonly TextWriter screen;
    private readonly string title;
    private readonly int room;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly ManualResetEventSlim finished = new();
    private readonly Thread painter;
    private volatile Status status = new(0, "starting");

    public ProgressLine(TextWriter screen, int columns, string title)
    {
        this.screen = screen;
        this.title = title;

        // A line that wrapped could not be redrawn.
        room = columns - 1;

        // A timer would wait for the thread pool, which a solve may keep busy.
        painter = new(Paint) { IsBackground = true };
        painter.Start();
    }

    /// <summary>Shows any kind of work; it may be called from any thread, and never waits for the terminal.</summary>
    public void Report(double fraction, string activity) => status = new(fraction, activity);

    public void Report(SolverProgress value) => Report(
        value.Fraction,
        EnumNames.NameOf(value.Stage)
            + (value.Unknowns > 0 ? $", {value.Unknowns} unknowns" : "")
            + (value.Stage == SolverStage.Solving ? $", iteration {value.Iteration}" : ""));

    public void Dispose()
    {
        finished.Set();
        painter.Join();
        finished.Dispose();
    }

    private void Paint()
    {
        int drawn = 0;
        while (!finished.Wait(Interval))
        {
            (double fraction, string activity) = status;
            string bar = new string('#', Math.Clamp((int)(fraction * BarLength), 0, BarLength)).PadRight(BarLength, '-');
            string line = FormattableString.Invariant($"{title} {clock.Elapsed.TotalSeconds,5:0.0} s [{bar}] {activity}");
            drawn = Math.Clamp(line.Length, drawn, room);
            screen.Write($"\r{line.PadRight(drawn)[..drawn]}");
        }

        if (drawn > 0)
        {
            // Two more for the ^C that the terminal echoes.
            screen.Write($"\r{new string(' ', Math.Min(drawn + 2, room))}\r");
        }
    }

    private sealed record Status(double Fraction, string Activity);
}
