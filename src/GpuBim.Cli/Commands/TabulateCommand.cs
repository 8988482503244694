using System.CommandLine;
using System.Diagnostics;
using GpuBim.Cli.Options;
using GpuBim.Cli.Output;
using GpuBim.Tables;

namespace GpuBim.Cli.Commands;

/// <summary><c>gpubim tabulate</c>: the table of one spheroid and one sphere.</summary>
internal sealed class TabulateCommand : ToolCommand
{
    private readonly PairOptionSet shapes = new();

    private readonly TextOption file =
        new("--out", "file", "The table to write. Repeat an interrupted command to resume it.") { Required = true };

    private readonly SolverOptionSet solver = new("1e-5");
    private readonly DeviceOptionSet devices = new();
    private readonly Flag json = Flag.Json();

    public TabulateCommand()
        : base("tabulate", "Build a table from which pair --table gives any --psi, --separation and --charges without a solve.")
    {
        shapes.AddTo(this);
        Options.Single(option => option.Name == "--psi").Hidden = true;
        Add(file);
        solver.AddTo(this);
        devices.AddTo(this);
        Add(json);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "tabulate --kappa 4 --gamma equal-area --out rod.table.json",
        "tabulate --kappa 0.25 --gamma 0.5 --tol 1e-4 --out plate.table.json --json",
    ];

    public override ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        if (parsed.Gives("--psi"))
        {
            throw new InvalidInputException("a table holds every angle; leave out --psi, and give it to pair --table.");
        }

        SpheroidSpherePair pair = shapes.Read(parsed);
        SolverOptions options = solver.Read(parsed);
        string path = file.Text(parsed);
        var clock = Stopwatch.StartNew();
        using Device device = devices.Open(parsed, terminal);
        PairTable table;
        TableProgressLine progress;
        using (progress = new(terminal))
        {
            table = TableBuilder.BuildFile(
                path, pair.Kappa, pair.Gamma, options with { Device = device }, progress, terminal.Cancellation);
        }

        var report = new TableReport(table, path, device.Info.Name, progress.Resumed, clock.Elapsed.TotalSeconds);
        if (parsed.GetValue(json))
        {
            report.WriteJson(terminal.Output);
        }
        else
        {
            report.WriteText(terminal.Output);
        }

        if (!table.Converged)
        {
            terminal.Warn("the tolerance was not met, and the table holds the best fit with its error; use it, or loosen --tol.");
        }

        return table.Converged ? ExitCode.Success : ExitCode.ToleranceNotMet;
    }
}
