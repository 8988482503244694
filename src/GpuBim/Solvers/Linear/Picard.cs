using GpuBim.Numerics;

namespace GpuBim.Solvers.Linear;

/// <summary>
/// Solves linear systems by the fixed-point iteration x ← x + (b − A x), also known as Richardson's. It converges as fast as the
/// powers of I − A decay.
/// </summary>
internal static class Picard
{
    /// <summary>This limit is a choice that bounds the time. It is higher than that of GMRES, as a step keeps nothing.</summary>
    public const int MaxIterations = 2000;

    /// <summary>
    /// The iteration has stalled, or diverges, if this many steps do not halve the residual. The value is a choice: at that rate,
    /// <see cref="MaxIterations"/> steps would gain only six digits.
    /// </summary>
    private const int StallWindow = 100;

    /// <summary>Solves the system. The residual need not fall at every step, so the best iterate is returned.</summary>
    /// <param name="system">The equations.</param>
    /// <param name="report">Receives the number of steps and the largest relative residual, first and after each step.</param>
    public static LinearSolution Solve(LinearSystem system, Action<int, double> report) =>
        IterativeRefinement.Solve(system, Iterate, report);

    private static LinearSolution Iterate(LinearSystem system, Action<int, double> report)
    {
        (double[][] solutions, double[][] residuals) = system.Start();
        LinearSolution? best = null;
        var history = new List<double>();
        for (int step = 0; ; step++)
        {
            double maxResidual = system.MaxRelativeResidual(residuals);
            history.Add(maxResidual);
            report(step, maxResidual);
            if (best is null || maxResidual < best.Residual)
            {
                best = new(Array.ConvertAll(solutions, x => x.ToArray()), step, maxResidual);
            }

            // A residual of NaN fails the comparison, and so counts as no progress.
            bool isProgressing = step < StallWindow || maxResidual < history[step - StallWindow] / 2;
            if (best.Residual <= system.Tolerance || !isProgressing || step == MaxIterations)
            {
                return best with { Iterations = step };
            }

            for (int column = 0; column < solutions.Length; column++)
            {
                Dense.AddScaled(solutions[column], 1, residuals[column]);
            }

            residuals = system.Residuals(solutions);
        }
    }
}
