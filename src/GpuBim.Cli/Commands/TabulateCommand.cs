using System.CommandLine;
using System.Diagnostics;
using GpuBim.Cli.Options;
using GpuBim.Cli.Output;
using GpuBim.Tables;

namespace GpuBim.Cli.Commands;

/// <summary><c>gpubim tabulate</c>: the table of a spheroid and a sphere, or of two spheroids.</summary>
internal sealed class TabulateCommand : ToolCommand
{
    private readonly Argument<string?> scene = new("scene.json")
    {
        Arity = ArgumentArity.ZeroOrOne,
        Description =
            "Two spheroids, whose places and charges are ignored. If neither is a sphere, --tol is 1e-3 by default. "
            + "Without it, the spheroid and the sphere of --kappa and --gamma.",
    };

    private readonly PairOptionSet shapes = new();

    private readonly TextOption file =
        new("--out", "file", "The table to write. Repeat an interrupted command to resume it.") { Required = true };

    private readonly SolverOptionSet solver = new("1e-5");
    private readonly DeviceOptionSet devices = new();
    private readonly Flag json = Flag.Json();

    public TabulateCommand()
        : base("tabulate", "Build a table of two bodies, from which --table gives any --psi, scene and charges without a solve.")
    {
        Add(scene);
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
        "tabulate examples/two-rods.json --out rods.table.json",
    ];

    public override ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        if (parsed.Gives("--psi"))
        {
            throw new InvalidInputException("a table holds every angle; leave out --psi, and give it to pair --table.");
        }

        (Spheroid First, Spheroid Second)? bodies =
            shapes.SceneInstead(parsed, scene) is string source ? TableScene.ReadShapes(parsed.Json(source)) : null;
        SpheroidSpherePair pair = shapes.Read(parsed);
        SolverOptions options = solver.ReadGiven(parsed);
        string path = file.Text(parsed);
        var clock = Stopwatch.StartNew();
        Device device = devices.Open(parsed, terminal);
        PairTable table;
        TableProgressLine progress;
        using (progress = new(terminal))
        {
            options = options with { Device = device };
            table = bodies is var (first, second)
                ? TableBuilder.BuildPairFile(path, first, second, options, progress, terminal.Cancellation)
                : TableBuilder.BuildFile(path, pair.Kappa, pair.Gamma, options, progress, terminal.Cancellation);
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
