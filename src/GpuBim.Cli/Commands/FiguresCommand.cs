using System.CommandLine;
using GpuBim.Campaigns;
using GpuBim.Cli.Options;
using GpuBim.Cli.Output;
using GpuBim.Plots;

namespace GpuBim.Cli.Commands;

/// <summary><c>gpubim figures</c>: the results of Joshi and Roy, recomputed.</summary>
internal sealed class FiguresCommand : ToolCommand
{
    private readonly TextOption folder = new("--out", "dir", "Folder for the figures and their data.") { Required = true };
    private readonly Flag quick = new("--quick", "Use fewer points and a looser tolerance.");
    private readonly PrecisionOption precision = new();
    private readonly DeviceOptionSet devices = new();

    public FiguresCommand()
        : base("figures", "Recompute the figures of Joshi and Roy as PNG, SVG and CSV. The same command resumes.")
    {
        Add(folder);
        Add(quick);
        Add(precision);
        devices.AddTo(this);
    }

    public override IReadOnlyList<string> Examples => ["figures --out figures --quick", "figures --out figures"];

    public override ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        FigureReport report = Draw(parsed, terminal);
        foreach (string file in report.Files)
        {
            terminal.Output.WriteLine(file);
        }

        if (report.Failures is not [CampaignRow first, ..])
        {
            return ExitCode.Success;
        }

        terminal.Warn($"failed points ({report.Failures.Count}) leave gaps in the figures; the first is {first}: {first.Status}");
        return ExitCode.ToleranceNotMet;
    }

    private FigureReport Draw(ParseResult parsed, Terminal terminal)
    {
        Precision arithmetic = precision.Read(parsed);
        Device device = devices.Open(parsed, terminal);
        using ProgressLine? line = terminal.ShowProgress(Name);
        return PaperFigures.Draw(
            folder.Text(parsed), parsed.GetValue(quick), device, arithmetic, new Bar(line), terminal.Cancellation);
    }

    /// <summary>A class of its own, since an interface on the command would load the plotting assembly at every start.</summary>
    private sealed class Bar(ProgressLine? line) : IProgress<FigureProgress>
    {
        public void Report(FigureProgress value) => line?.Report(
            value.Sweep.Fraction,
            $"{value.Campaign}: {value.Sweep.Finished} of {value.Sweep.Total} points"
                + (value.Sweep.TimeLeft is TimeSpan left ? $", {(int)left.TotalSeconds} s left" : ""));
    }
}
