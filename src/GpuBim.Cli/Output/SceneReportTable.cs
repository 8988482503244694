using System.Globalization;
using GpuBim.Files;
using GpuBim.Validation;
using static System.FormattableString;

namespace GpuBim.Cli.Output;

/// <summary>Prints the checks of random scenes: a row for each, how to repeat those that need a look, and a summary.</summary>
internal static class SceneReportTable
{
    private static readonly string[] Headings =
    [
        "Scene", "Holds", "Worst quantity", "Bodies", "Gap", "tol", "Unknowns", "Seconds", "Cost/fit", "Error/tol",
        "Error/estimate", "",
    ];

    public static void Write(IReadOnlyList<SceneReport> reports, int seed, TextWriter output)
    {
        output.WriteLine(TextTable.Render(textColumns: 3, [Headings, .. reports.Select(Row)]));
        foreach (SceneReport report in reports.Where(report => report.NeedsALook))
        {
            WriteDetails(report, seed, output);
        }

        int passed = reports.Count(report => report.Check.Passed);
        output.WriteLine($"Seed {seed}: {passed} of {reports.Count} scenes kept the promise.");
        WriteLargestErrors(reports, output);
        WriteCosts(reports, output);
        output.WriteLine("Gap is the narrowest that was drawn, over the half-thickness of the thinner body.");
    }

    private static string[] Row(SceneReport report)
    {
        static string Cell(double? value, string format) => value?.ToString(format, CultureInfo.InvariantCulture) ?? "–";

        SceneCheck check = report.Check;
        string verdict = check.Passed ? "ok" : "FAILED";
        return
        [
            Cell(check.Index, "F0"),
            check.Drawn?.Description ?? "–",
            check.Worst?.Name ?? "–",
            Cell(check.Drawn?.Scene.Bodies.Count, "F0"),
            Cell(check.Drawn?.Gaps.Min(), "0.0e0"),
            Cell(check.Drawn?.Tolerance, "0.0e0"),
            Cell(check.First?.Unknowns, "F0"),
            Cell(check.First?.Seconds, "F2"),
            Cell(report.CostOverFit, "F1"),
            Cell(check.Worst?.OverTolerance, "F3"),
            Cell(check.WorstEstimated?.OverEstimate, "F2"),
            report.IsFlagged ? $"{verdict}, costly" : verdict,
        ];
    }

    private static void WriteDetails(SceneReport report, int seed, TextWriter output)
    {
        int index = report.Check.Index;
        if (report.Check.Failure is string failure)
        {
            output.WriteLine($"Scene {index} failed: {Wording.Printable(failure)}");
        }

        if (report.IsFlagged)
        {
            output.WriteLine(Invariant($"Scene {index} took {report.CostOverFit:F0} times as long as like scenes."));
        }

        output.WriteLine($"  Repeat it:  {Tool.Name} validate --seed {seed} --first {index} --scenes 1");
        if (report.File is string file)
        {
            string argument = file.Contains(' ') ? $"\"{file}\"" : file;
            output.WriteLine($"  Solve it:   {Tool.Name} solve {argument} {report.SolveOptions}");
        }
        else if (report.SolveOptions is not null)
        {
            output.WriteLine($"  Solve it:   {Tool.Name} solve FILE {report.SolveOptions}, with the file that --save writes");
        }

        output.WriteLine();
    }

    private static void WriteLargestErrors(IReadOnlyList<SceneReport> reports, TextWriter output)
    {
        double? overTolerance = reports.Max(report => report.Check.Worst?.OverTolerance);
        double? overEstimate = reports.Max(report => report.Check.WorstEstimated?.OverEstimate);
        if (overTolerance is not null)
        {
            output.WriteLine(
                Invariant($"The largest error is {overTolerance:G2} of the tolerance (limit 1), ")
                + Invariant($"and {overEstimate:G2} of the estimate (limit {QuantityError.MaxOverEstimate})."));
        }
    }

    private static void WriteCosts(IReadOnlyList<SceneReport> reports, TextWriter output)
    {
        int flagged = reports.Count(report => report.IsFlagged);
        output.WriteLine(reports.Any(report => report.CostOverFit is not null)
            ? Invariant($"{flagged} of {reports.Count} scenes took over {CostFit.MaxCostOverFit} times as long as like scenes.")
            : $"Costs are not compared, since that takes {CostFit.MinScenes} solved scenes.");
    }
}
