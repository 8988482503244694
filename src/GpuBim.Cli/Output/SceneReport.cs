using GpuBim.Validation;

namespace GpuBim.Cli.Output;

/// <summary>All that <c>validate</c> reports of one random scene.</summary>
/// <param name="Check">The outcome of its solves.</param>
/// <param name="CostOverFit">Its seconds over those of like scenes; null if it was not solved, or too few others were.</param>
/// <param name="File">Where it was saved, if it was.</param>
internal sealed record SceneReport(SceneCheck Check, double? CostOverFit = null, string? File = null)
{
    public bool IsFlagged => CostOverFit > CostFit.MaxCostOverFit;

    public bool NeedsALook => IsFlagged || !Check.Passed;

    /// <summary>With these options, <c>solve</c> repeats the first solve of the saved scene.</summary>
    public string? SolveOptions
    {
        get
        {
            if (Check.Drawn is not RandomScene drawn)
            {
                return null;
            }

            string matrices = drawn.Matrices switch { true => " --matrix", false => " --no-matrix", null => "" };
            return $"--method bim --tol {Digits.Rough(drawn.Tolerance)}{matrices}";
        }
    }

    /// <summary>Returns the reports with the cost of each solved scene compared with those of the others.</summary>
    public static IReadOnlyList<SceneReport> WithCosts(IReadOnlyList<SceneReport> reports)
    {
        static (SceneSize, double) Measure(SceneCheck check) =>
            (SceneSize.Of(check.Drawn!, check.First!.HasMatrices), check.First.Seconds);

        int[] solved = [.. Enumerable.Range(0, reports.Count).Where(k => reports[k].Check.First is not null)];
        if (CostFit.CostsOverFit([.. solved.Select(k => Measure(reports[k].Check))]) is not double[] costs)
        {
            return reports;
        }

        SceneReport[] compared = [.. reports];
        for (int k = 0; k < solved.Length; k++)
        {
            compared[solved[k]] = reports[solved[k]] with { CostOverFit = costs[k] };
        }

        return compared;
    }
}
