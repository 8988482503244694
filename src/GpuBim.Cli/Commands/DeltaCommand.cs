using System.CommandLine;
using GpuBim.Cli.Options;
using GpuBim.Cli.Output;

namespace GpuBim.Cli.Commands;

/// <summary><c>gpubim delta</c>: the constants of the lubrication law.</summary>
internal sealed class DeltaCommand : ToolCommand
{
    private readonly Argument<string?> file = new("scene.json")
    {
        Arity = ArgumentArity.ZeroOrOne,
        Description =
            "Two smooth conductors, or one above a ground plane; their gap is ignored. Without it, a spheroid and a sphere.",
    };

    private readonly PairOptionSet geometry = new();
    private readonly SolverOptionSet solver = new(defaultTolerance: null);
    private readonly DeviceOptionSet devices = new();
    private readonly Flag json = Flag.Json();

    public DeltaCommand()
        : base("delta", "Fit the lubrication constant δ, and K1, K2 and A, of two conductors at contact.")
    {
        Add(file);
        geometry.AddTo(this);
        solver.AddTo(this);
        devices.AddTo(this);
        Add(json);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "delta --kappa 4 --gamma equal-area",
        "delta --kappa 0.25 --psi 45 --tol 1e-6 --json",
        "delta examples/crossed-rods.json --tol 1e-6",
    ];

    public override ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        ContactConstants constants = Fit(parsed, terminal);
        if (parsed.GetValue(json))
        {
            ContactOutput.WriteJson(constants, terminal.Output);
        }
        else
        {
            terminal.Output.Write(ContactOutput.Table(constants));
        }

        foreach (string warning in constants.Warnings)
        {
            terminal.Warn(warning);
        }

        return constants.Converged ? ExitCode.Success : ExitCode.ToleranceNotMet;
    }

    private ContactConstants Fit(ParseResult parsed, Terminal terminal)
    {
        Scene? scene = geometry.SceneInstead(parsed, file) is string path ? SceneFile.ReadContact(parsed.Json(path)) : null;
        SpheroidSpherePair pair = geometry.Read(parsed);
        SolverOptions options = solver.Read(parsed);
        Device device = devices.OpenWhenNeeded(parsed, terminal);
        using ProgressLine? progress = terminal.ShowProgress(Name);
        return scene is null
            ? ContactConstants.Fit(pair, options with { Device = device }, progress, terminal.Cancellation)
            : ContactConstants.FitScene(scene, options with { Device = device }, progress, terminal.Cancellation);
    }
}
