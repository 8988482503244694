using System.CommandLine;
using System.Diagnostics;
using GpuBim.Cli.Options;
using GpuBim.Cli.Output;

namespace GpuBim.Cli.Commands;

/// <summary>A command that solves one scene by one or more methods and prints the results.</summary>
internal abstract class SceneCommand(string name, string description) : ToolCommand(name, description)
{
    private readonly MethodOption methods = new();
    private readonly SolverOptionSet solver = new();
    private readonly DeviceOptionSet devices = new();
    private readonly Flag json = Flag.Json();
    private readonly Flag surfaceCharge =
        new("--surface-charge", "Add the charge density at every node to the JSON; auto is then bim.");

    public sealed override ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        (bool asJson, bool withSurfaceCharge) = (parsed.GetValue(json), parsed.GetValue(surfaceCharge));
        if (withSurfaceCharge && !asJson)
        {
            throw new InvalidInputException("--surface-charge has no place in the table; add --json.");
        }

        TimedSolution[] results =
            LookUp(parsed, solver.Read(parsed)) is TimedSolution found ? [found] : Solve(ReadScene(parsed), parsed, terminal);
        if (asJson)
        {
            SolutionJson.Write(results, withSurfaceCharge, terminal.Output);
        }
        else
        {
            string table = results is [var only] ? SolutionTable.Render(only) : ComparisonTable.Render(results);
            string? caption = Caption(parsed, results[0].Solution.Scene);
            terminal.Output.Write(caption is null ? table : caption + Environment.NewLine + table);
        }

        foreach ((Solution solution, _) in results)
        {
            foreach (string warning in solution.Warnings)
            {
                terminal.Warn(results.Length > 1 ? $"{Names.Of(solution.Method)}: {warning}" : warning);
            }
        }

        return results.All(result => result.Solution.Converged) ? ExitCode.Success : ExitCode.ToleranceNotMet;
    }

    /// <summary>Adds the shared options; call it after adding the command's own, which help then lists first.</summary>
    protected void AddSolveOptions()
    {
        Add(methods);
        solver.AddTo(this);
        devices.AddTo(this);
        Add(json);
        Add(surfaceCharge);
    }

    protected abstract Scene ReadScene(ParseResult parsed);

    /// <summary>The result, if the command line names a table that holds it.</summary>
    protected virtual TimedSolution? LookUp(ParseResult parsed, SolverOptions options) => null;

    /// <summary>A line above the table, for what the reader needs to know about the scene and did not type.</summary>
    protected virtual string? Caption(ParseResult parsed, Scene scene) => null;

    private static bool UsesDevice(Method method) => method is not (Method.Exact or Method.Reflection1 or Method.Reflection2);

    private TimedSolution[] Solve(Scene scene, ParseResult parsed, Terminal terminal)
    {
        // Left to itself, auto may take a closed form, which has no nodes.
        Method[] chosen = Array.ConvertAll(
            methods.Read(parsed), method => method == Method.Auto && parsed.GetValue(surfaceCharge) ? Method.Bim : method);
        SolverOptions options = solver.Read(parsed);

        var clock = Stopwatch.StartNew();
        using Device? device = Array.Exists(chosen, UsesDevice) || devices.IsGiven(parsed)
            ? devices.Open(parsed, terminal)
            : null;
        double opening = clock.Elapsed.TotalSeconds;

        // The closed forms go first, so that one which does not apply is refused before a long solve.
        var results = new TimedSolution[chosen.Length];
        foreach (int i in Enumerable.Range(0, chosen.Length).OrderBy(i => UsesDevice(chosen[i])))
        {
            terminal.Cancellation.ThrowIfCancellationRequested();
            clock.Restart();
            using ProgressLine? progress = terminal.ShowProgress(Names.Of(chosen[i]));
            Solution solution =
                Electrostatics.Solve(scene, chosen[i], options with { Device = device }, progress, terminal.Cancellation);
            results[i] = new(solution, clock.Elapsed.TotalSeconds + (UsesDevice(chosen[i]) ? opening : 0));
        }

        return results;
    }
}
