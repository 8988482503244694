using GpuBim.Numerics;

namespace GpuBim.Solvers.Linear;

/// <summary>Solves a system with its own map, and reports each step's number and largest relative residual.</summary>
internal delegate LinearSolution InnerSolver(LinearSystem system, Action<int, double> report);

/// <summary>
/// Solves linear systems by mixed-precision iterative refinement. Each cycle computes the residual with the accurate map, and
/// solves for a correction with the rough map. Only the accurate map decides whether the tolerance is met. If a cycle gains too
/// little, or breaks down, all remaining steps use the accurate map.
/// </summary>
internal static class IterativeRefinement
{
    /// <summary>
    /// No cycle is asked to reduce the residual by more than this factor. It is chosen one digit short of the six that a sum in
    /// floats is planned for.
    /// </summary>
    private const double MaxReduction = 1e5;

    /// <summary>
    /// A cycle that reduces the residual by less than this factor is the last. The value is a choice: each cycle costs an
    /// accurate product and discards its Krylov space, which a small gain does not repay.
    /// </summary>
    private const double MinReduction = 30;

    /// <summary>
    /// The cycles aim at this fraction of the tolerance. The margin is a choice: the rough map misjudges the residual a little,
    /// and a near miss would cost a whole cycle.
    /// </summary>
    private const double ToleranceMargin = 0.7;

    /// <summary>Solves the system by cycles of an inner solver, or by that solver alone if there is no rough map.</summary>
    public static LinearSolution Solve(LinearSystem system, InnerSolver solve, Action<int, double> report)
    {
        if (system.RoughMap is not LinearMap roughMap)
        {
            return solve(system, report);
        }

        (double[][] solutions, double[][] residuals) = system.Start();
        double maxResidual = system.MaxRelativeResidual(residuals);
        int steps = 0;
        while (maxResidual > system.Tolerance)
        {
            var forCorrection = new LinearSystem(roughMap, residuals, 1 / ReductionPerCycle(maxResidual, system.Tolerance));
            LinearSolution correction = solve(forCorrection, (step, residual) => report(steps + step, maxResidual * residual));
            steps += correction.Iterations;

            double[][] corrected = correction.Solutions;
            for (int column = 0; column < corrected.Length; column++)
            {
                Dense.AddScaled(corrected[column], 1, solutions[column]);
            }

            residuals = system.Residuals(corrected);
            double reached = system.MaxRelativeResidual(residuals);

            // A residual of NaN fails all of these comparisons.
            bool gainedEnough = reached <= system.Tolerance || reached < maxResidual / MinReduction;
            if (!gainedEnough)
            {
                double[][] better = reached < maxResidual ? corrected : solutions;
                LinearSolution rest = solve(system with { Guesses = better }, (step, residual) => report(steps + step, residual));
                return rest with { Iterations = steps + rest.Iterations };
            }

            solutions = corrected;
            maxResidual = reached;
        }

        return new(solutions, steps, maxResidual);
    }

    /// <summary>Shares the reduction that is still needed equally among as few cycles as can achieve it.</summary>
    private static double ReductionPerCycle(double residual, double tolerance)
    {
        double needed = residual / (ToleranceMargin * tolerance);
        double cycles = Math.Ceiling(Math.Log(needed, MaxReduction));
        return Math.Pow(needed, 1 / cycles);
    }
}
