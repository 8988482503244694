using System.CommandLine;
using System.Diagnostics;
using GpuBim.Cli.Options;
using GpuBim.Cli.Output;
using GpuBim.Files.BodyLists;

namespace GpuBim.Cli.Commands;

/// <summary>A command that solves one scene by one or more methods and prints the results.</summary>
internal abstract class SceneCommand(string name, string description) : ToolCommand(name, description)
{
    private readonly MethodOption methods = new();
    private readonly SolverOptionSet solver = new(defaultTolerance: null);
    private readonly Flag matrix = new("--matrix", "Compute Φ and C, at one solve for each body. [default: for up to 16 bodies]");
    private readonly Flag noMatrix = new("--no-matrix", "Solve only for the charges and potentials given.");
    private readonly PictureOptionSet pictures = new();
    private readonly DeviceOptionSet devices = new();
    private readonly Flag json = Flag.Json();
    private readonly TextOption csv = new("--csv", "file", "Write a row for each body, with its potential, force and torque.");
    private readonly Flag surfaceCharge =
        new("--surface-charge", "Add the charge density at every node to the JSON; auto is then bim.");

    /// <summary>The solution by the first method, once the command has run.</summary>
    public Solution? Result { get; private set; }

    /// <summary>What was found in the meshes and the list of bodies of the scene, once it is read; null without any.</summary>
    protected virtual Inventory? Meshes => null;

    public sealed override ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        bool asJson = parsed.GetValue(json);
        bool withSurfaceCharge = parsed.GetValue(surfaceCharge);
        if (withSurfaceCharge && !asJson)
        {
            throw new InvalidInputException("--surface-charge has no place in the table; add --json.");
        }

        PictureOptionSet.Check(csv, [".csv"], parsed);
        SolverOptions options = ReadOptions(parsed);
        TimedSolution[] results = LookUp(parsed, options) is TimedSolution found ? [found] : Solve(options, parsed, terminal);
        Result = results[0].Solution;
        if (asJson)
        {
            SolutionJson.Write(results, withSurfaceCharge, Meshes, terminal.Output);
        }
        else
        {
            string table = results is [var only] ? SolutionTable.Render(only) : ComparisonTable.Render(results);
            string? caption = Caption(parsed, results[0].Solution.Scene);
            terminal.Output.Write(caption is null ? table : caption + Environment.NewLine + table);
        }

        foreach ((Solution solution, _, _) in results)
        {
            foreach (string warning in solution.Warnings.Except(Meshes?.Warnings ?? []))
            {
                terminal.Warn(results.Length > 1 ? $"{EnumNames.NameOf(solution.Method)}: {warning}" : warning);
            }
        }

        if (csv.IsGiven(parsed))
        {
            BodyCsv.Save(results[0].Solution, csv.Text(parsed));
        }

        pictures.Write(results[0].Solution, parsed);
        return results.All(result => result.Solution.Converged) ? ExitCode.Success : ExitCode.ToleranceNotMet;
    }

    /// <summary>Adds the shared options; call it after adding the command's own, which help then lists first.</summary>
    protected void AddSolveOptions()
    {
        Add(methods);
        solver.AddTo(this);
        Add(matrix);
        Add(noMatrix);
        devices.AddTo(this);
        Add(json);
        Add(csv);
        pictures.AddTo(this);
        Add(surfaceCharge);
    }

    /// <summary>Refuses a --csv that would replace the file of the bodies, of which it keeps only what was read.</summary>
    protected void RequireKept(BodySource? source, ParseResult parsed)
    {
        if (source is not null && csv.IsGiven(parsed) && Path.GetFullPath(csv.Text(parsed)) == Path.GetFullPath(source.Path))
        {
            throw csv.Refuse(parsed, "the bodies are read from that file, so give another.");
        }
    }

    protected abstract Scene ReadScene(ParseResult parsed);

    /// <summary>The result, if the command line names a table that holds it.</summary>
    protected virtual TimedSolution? LookUp(ParseResult parsed, SolverOptions options) => null;

    /// <summary>A line above the table, for what the reader needs to know about the scene and did not type.</summary>
    protected virtual string? Caption(ParseResult parsed, Scene scene) => null;

    private static bool UsesDevice(Method method) => method is not (Method.Exact or Method.Reflection1 or Method.Reflection2);

    private static bool IsApproximate(Method method) => method is Method.Lubrication or Method.Reflection1 or Method.Reflection2;

    private SolverOptions ReadOptions(ParseResult parsed) => solver.Read(parsed) with
    {
        NeedsSurfaceCharge = pictures.Given(parsed) is not null,
        Matrices = (parsed.GetValue(matrix), parsed.GetValue(noMatrix)) switch
        {
            (true, true) => throw new InvalidInputException("--matrix and --no-matrix contradict each other; keep one."),
            (false, false) => null,
            (bool wanted, _) => wanted,
        },
    };

    private Method[] ReadMethods(ParseResult parsed)
    {
        Method[] chosen = methods.Read(parsed);
        if (pictures.Given(parsed) is string picture && chosen[0] is not (Method.Auto or Method.Bim or Method.Axial))
        {
            throw new InvalidInputException(
                $"{picture} shows the surface charge, which the method {EnumNames.NameOf(chosen[0])} does not find; "
                + $"use auto, bim or axial{(chosen.Length > 1 ? " as the first of the list" : "")}.");
        }

        // Only bim has nodes all over the surface.
        return Array.ConvertAll(chosen, method => method == Method.Auto && parsed.GetValue(surfaceCharge) ? Method.Bim : method);
    }

    /// <summary>Says what was read before the solve, which may be long and of the wrong bodies.</summary>
    private void AnnounceMeshes(ParseResult parsed, Terminal terminal)
    {
        if (Meshes is not null && !parsed.GetValue(json))
        {
            terminal.Output.WriteLine(Meshes.Render(SolutionTable.MaxRows));
        }

        foreach (string warning in Meshes?.Warnings ?? [])
        {
            terminal.Warn(warning);
        }
    }

    private TimedSolution[] Solve(SolverOptions options, ParseResult parsed, Terminal terminal)
    {
        Method[] chosen = ReadMethods(parsed);
        pictures.Check(parsed);
        Scene scene = ReadScene(parsed);
        AnnounceMeshes(parsed, terminal);

        var clock = Stopwatch.StartNew();
        Device? device = Array.Exists(chosen, UsesDevice) || devices.IsGiven(parsed)
            ? devices.OpenWhenNeeded(parsed, terminal)
            : null;
        double opening = clock.Elapsed.TotalSeconds;

        // The closed forms go first, so that one which does not apply is refused before a long solve.
        var results = new TimedSolution[chosen.Length];
        foreach (int i in Enumerable.Range(0, chosen.Length).OrderBy(i => UsesDevice(chosen[i])))
        {
            terminal.Cancellation.ThrowIfCancellationRequested();
            clock.Restart();
            using ProgressLine? progress = terminal.ShowProgress(EnumNames.NameOf(chosen[i]));
            Solution solution =
                Electrostatics.Solve(scene, chosen[i], options with { Device = device }, progress, terminal.Cancellation);
            double seconds = clock.Elapsed.TotalSeconds + (UsesDevice(chosen[i]) ? opening : 0);
            results[i] = new(solution, seconds, IsApproximate(chosen[i]) ? null : options.ToleranceFor(scene));
        }

        return results;
    }
}
