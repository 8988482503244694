using GpuBim.Cli.Options;
using GpuBim.Cli.Output;
using GpuBim.Files;
using GpuBim.Validation;

namespace GpuBim.Cli.Commands;

/// <summary>Runs <c>validate</c> on random pairs and scenes, and saves the scenes that need a closer look.</summary>
internal sealed class PromiseRun(RandomCases cases, Device device, Terminal terminal)
{
    /// <summary>The solves that only compile the code take the loosest tolerance that is drawn.</summary>
    private const double WarmUpTolerance = 1e-2;

    /// <summary>Checks all the cases, and prints the report.</summary>
    public ExitCode Run(bool asJson)
    {
        if (cases.Folder is not null)
        {
            // A folder that cannot be made should stop the run before the solves, not after them.
            Directory.CreateDirectory(cases.Folder);
        }

        List<PromiseCheck> pairs;
        List<SceneReport> scenes;
        using (ProgressLine? line = terminal.ShowProgress("validate"))
        {
            pairs = CheckPairs(line);
            scenes = CheckScenes(line);
        }

        scenes = [.. SceneReport.WithCosts(scenes).Select(SaveIfNeeded)];
        ValidationOutput.Write(pairs, scenes, cases.Seed, asJson, terminal.Output);
        return Verdict(pairs.Count(pair => !pair.Kept), scenes.Count(scene => !scene.Check.Passed));
    }

    private List<PromiseCheck> CheckPairs(ProgressLine? line)
    {
        List<PromiseCheck> checks = [];
        for (int k = 0; k < cases.Pairs; k++)
        {
            line?.Report((double)k / cases.Pairs, $"pair {k + 1} of {cases.Pairs}");
            checks.Add(RandomPairs.Check(cases.Seed, k, device, terminal.Cancellation));
        }

        return checks;
    }

    private List<SceneReport> CheckScenes(ProgressLine? line)
    {
        if (cases.Scenes >= CostFit.MinScenes)
        {
            WarmUp();
        }

        List<SceneReport> reports = [];
        for (int k = 0; k < cases.Scenes; k++)
        {
            int index = cases.FirstScene + k;
            line?.Report((double)k / cases.Scenes, $"scene {index} ({k + 1} of {cases.Scenes})");
            var report = new SceneReport(SceneCheck.Run(cases.Seed, index, device, terminal.Cancellation));

            // A failure is saved at once, so that an interrupted run leaves it.
            reports.Add(SaveIfNeeded(report));
        }

        return reports;
    }

    /// <summary>Solves two small scenes, so that no random one is flagged for the time that compiling the solver takes.</summary>
    private void WarmUp()
    {
        var options = new SolverOptions { Tolerance = WarmUpTolerance, Device = device };
        var sphere = new Conductor(new Sphere(1), charge: 1);
        foreach (Shape shape in new Shape[] { new Sphere(1), new Box(1, 1, 1) })
        {
            var scene = new Scene(sphere, new Conductor(shape, center: new(0, 0, 3)));
            BoundaryIntegralSolver.Solve(scene, options, null, terminal.Cancellation);
        }
    }

    private SceneReport SaveIfNeeded(SceneReport report)
    {
        if (cases.Folder is null || !report.NeedsALook || report.File is not null || report.Check.Drawn is null)
        {
            return report;
        }

        string path = Path.Combine(cases.Folder, $"seed-{cases.Seed}-scene-{report.Check.Index}.json");
        SceneWriter.Save(report.Check.Drawn.Scene, path);
        return report with { File = path };
    }

    private ExitCode Verdict(int failedPairs, int failedScenes)
    {
        List<string> failures = [];
        if (failedPairs > 0)
        {
            failures.Add($"{failedPairs} of {cases.Pairs} pairs");
        }

        if (failedScenes > 0)
        {
            failures.Add($"{failedScenes} of {cases.Scenes} scenes");
        }

        return failures.Count == 0
            ? ExitCode.Success
            : terminal.Fail(ExitCode.ToleranceNotMet, $"the promise was broken for {string.Join(" and ", failures)}.");
    }
}
