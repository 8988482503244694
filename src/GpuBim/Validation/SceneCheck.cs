using static System.FormattableString;

namespace GpuBim.Validation;

/// <summary>This is what is kept of a solve, since hundreds of solutions with their surface charge are too large.</summary>
internal sealed record SolveSummary(double Tolerance, bool Converged, bool HasMatrices, int Unknowns, double Seconds);

/// <summary>
/// The outcome of solving a random scene, and then again more tightly to stand for the truth. A property is null if the check
/// failed before it reached that step.
/// </summary>
/// <param name="Index">The number of the scene among those of its seed.</param>
internal sealed record SceneCheck(int Index)
{
    /// <summary>The second solve aims at most this many times below the tolerance, which bounds its cost.</summary>
    public const double MaxTightening = 100;

    /// <summary>The second solve aims this many times below the first estimate, so it is finer even if that overshot.</summary>
    private const double Tightening = 10;

    public RandomScene? Drawn { get; private init; }

    public SolveSummary? First { get; private init; }

    public SolveSummary? Tighter { get; private init; }

    /// <summary>This quantity has the largest error over what the tolerance allows.</summary>
    public QuantityError? Worst { get; private init; }

    /// <summary>This quantity has the largest error over its estimate.</summary>
    public QuantityError? WorstEstimated { get; private init; }

    /// <summary>This says why the scene failed, and is null if it passed.</summary>
    public string? Failure { get; private init; }

    public bool Passed => Failure is null;

    /// <summary>Draws scene <paramref name="index"/> of a seed, and checks its solution by <see cref="Method.Bim"/>.</summary>
    public static SceneCheck Run(int seed, int index, Device? device = null, CancellationToken cancellation = default) => Run(
        index,
        () => RandomScenes.Draw(seed, index),
        (scene, options) => BoundaryIntegralSolver.Solve(scene, options with { Device = device }, null, cancellation),
        cancellation);

    /// <summary>Checks any scene with any solver. An exception is the scene's failure, unless the run was cancelled.</summary>
    public static SceneCheck Run(
        int index, Func<RandomScene> draw, Func<Scene, SolverOptions, Solution> solve, CancellationToken cancellation = default)
    {
        var check = new SceneCheck(index);
        string step = "drawing the scene";
        try
        {
            RandomScene drawn = draw();
            check = check with { Drawn = drawn };

            step = "the solve";
            var options = new SolverOptions { Tolerance = drawn.Tolerance, Matrices = drawn.Matrices };
            Solution first = solve(drawn.Scene, options);
            check = check with { First = Summarize(first, drawn.Tolerance) };
            if (!first.Converged)
            {
                return check with { Failure = NotConverged(step, first) };
            }

            double tighterTolerance = TighterTolerance(drawn.Tolerance, first.ErrorEstimate!.Value.Tolerance);
            step = Invariant($"the tighter solve, with --tol {tighterTolerance:r},");
            Solution tighter = solve(drawn.Scene, options with { Tolerance = tighterTolerance });
            check = check with { Tighter = Summarize(tighter, tighterTolerance) };
            string? unconverged = tighter.Converged ? null : NotConverged(step, tighter);

            step = "comparing the solutions";
            IReadOnlyList<QuantityError> errors = SolutionComparison.Errors(first, tighter, drawn.Tolerance);
            QuantityError worst = errors.MaxBy(error => error.OverTolerance)!;
            QuantityError worstEstimated = errors.MaxBy(error => error.OverEstimate)!;
            string? failure = unconverged ?? BrokenPromise(worst, worstEstimated);
            return check with { Worst = worst, WorstEstimated = worstEstimated, Failure = failure };
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            Exception cause = error is AggregateException ? error.GetBaseException() : error;
            string outcome = cause is InvalidInputException or DeviceException ? "was refused" : $"threw {cause.GetType().Name}";
            return check with { Failure = $"{step} {outcome}: {cause.Message}" };
        }
    }

    private static double TighterTolerance(double tolerance, double estimate) =>
        Math.Max(Math.Min(tolerance, estimate) / Tightening, tolerance / MaxTightening);

    private static SolveSummary Summarize(Solution solution, double tolerance) =>
        new(tolerance, solution.Converged, solution.HasMatrices, solution.Unknowns, solution.Seconds);

    private static string NotConverged(string step, Solution solution) =>
        $"{step} did not converge: {string.Join(' ', solution.Warnings)}";

    private static string? BrokenPromise(QuantityError worst, QuantityError worstEstimated)
    {
        if (worst.OverTolerance > 1)
        {
            return Invariant($"{worst.Name} is off by {worst.OverTolerance:G3} times what the tolerance allows.");
        }

        return worstEstimated.OverEstimate <= QuantityError.MaxOverEstimate
            ? null
            : Invariant($"{worstEstimated.Name} is off by {worstEstimated.OverEstimate:G3} times the estimate.");
    }
}
