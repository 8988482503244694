using System.CommandLine;
using System.Diagnostics;
using GpuBim.Cli.Options;
using GpuBim.Cli.Output;
using GpuBim.Solvers;
using GpuBim.Validation;

namespace GpuBim.Cli.Commands;

/// <summary><c>gpubim benchmark</c>: is this device faster than the processor beside it?</summary>
internal sealed class BenchmarkCommand : ToolCommand
{
    /// <summary>A limit of more than a day is none, and a timer could not hold every such number.</summary>
    private const int MaxSeconds = 24 * 60 * 60;

    private readonly TextOption seconds = new("--seconds", "n", "Stop after this long, and report the cases that ended.", "120");
    private readonly PrecisionOption precision = new();
    private readonly DeviceOptionSet devices = new();
    private readonly Flag json = Flag.Json();

    public BenchmarkCommand()
        : base("benchmark", "Time whole solves on a device and on the processor, and print a report to share.")
    {
        Add(seconds);
        Add(precision);
        devices.AddTo(this);
        Add(json);
    }

    public override IReadOnlyList<string> Examples => ["benchmark", "benchmark --device cuda:1 --precision double --json"];

    public override ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        Precision asked = precision.Read(parsed);
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(terminal.Cancellation);
        deadline.CancelAfter(TimeSpan.FromSeconds(Math.Min(seconds.Count(parsed), MaxSeconds)));

        var clock = Stopwatch.StartNew();
        Device device = devices.Open(parsed, terminal);
        using Device cpu = Device.Open("cpu", device.Workers.Threads);
        Precision chosen = PrecisionChoice.Measured.IsMixed(asked, device) ? Precision.Mixed : Precision.Double;
        double opening = clock.Elapsed.TotalSeconds;

        List<CaseTimes> times = TimeCases(new() { Device = device, Precision = chosen }, cpu, terminal, deadline.Token);
        new BenchmarkReport(device, cpu, chosen, opening, times).Write(parsed.GetValue(json), terminal.Output);
        return times.All(time => time.Agrees)
            ? ExitCode.Success
            : terminal.Fail(ExitCode.ToleranceNotMet, $"{device.Info.Name} gives wrong results; check it with gpubim validate.");
    }

    private List<CaseTimes> TimeCases(SolverOptions options, Device cpu, Terminal terminal, CancellationToken deadline)
    {
        var times = new List<CaseTimes>();
        using ProgressLine? line = terminal.ShowProgress(Name);
        try
        {
            foreach (TimedCase next in TimedCase.All)
            {
                line?.Report((double)times.Count / TimedCase.All.Count, next.Name);
                times.Add(next.Time(options, cpu, deadline));
            }
        }
        catch (OperationCanceledException) when (!terminal.Cancellation.IsCancellationRequested)
        {
            terminal.NoteOverProgress($"the time ran out after {times.Count} cases; allow more with {seconds.Name}.");
        }

        return times;
    }
}
