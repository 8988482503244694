using GpuBim.Numerics;

namespace GpuBim.Solvers.Linear;

/// <summary>The fixed-point iteration x ← x + (b − A x), which converges as fast as the powers of I − A decay.</summary>
internal static class Picard
{
    public const int MostIterations = 2000;

    /// <summary>The iteration has stalled, or diverges, if this many steps do not halve the residual.</summary>
    private const int Patience = 100;

    /// <summary>Solves the system, reporting the iteration and the largest relative residual after each step.</summary>
    public static LinearSolution Solve(LinearSystem system, Action<int, double> report) =>
        MixedIteration.Solve(system, Iterate, report);

    private static LinearSolution Iterate(LinearSystem system, Action<int, double> report)
    {
        (double[][] solutions, double[][] residuals) = system.Start();
        LinearSolution? best = null;
        var history = new List<double>();
        while (true)
        {
            history.Add(system.Worst(residuals));
            int iteration = history.Count - 1;
            report(iteration, history[^1]);
            if (best is null || history[^1] < best.Residual)
            {
                best = new([.. solutions.Select(x => x.ToArray())], iteration, history[^1]);
            }

            if (best.Residual <= system.Tolerance || iteration == MostIterations
                || (iteration >= Patience && !(history[^1] < history[^(Patience + 1)] / 2)))
            {
                return best with { Iterations = iteration };
            }

            for (int column = 0; column < solutions.Length; column++)
            {
                Dense.AddScaled(solutions[column], 1, residuals[column]);
            }

            residuals = system.Residuals(solutions);
        }
    }
}
