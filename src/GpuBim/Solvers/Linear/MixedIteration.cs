using GpuBim.Numerics;

namespace GpuBim.Solvers.Linear;

/// <summary>An iteration that solves a system, reporting the step and the largest relative residual as it goes.</summary>
internal delegate LinearSolution Iteration(LinearSystem system, Action<int, double> report);

/// <summary>
/// Iterative refinement: each cycle finds the residual with the map itself, and a correction with the rough map. Only the map
/// decides whether the tolerance is met. If a cycle gains too little, the remaining steps use the map too.
/// </summary>
internal static class MixedIteration
{
    /// <summary>The most that a cycle is asked to reduce the residual by, and the least that is worth another cycle.</summary>
    private const double MostGain = 1e5, LeastGain = 30;

    /// <summary>The cycles aim this much below the tolerance, since the rough map misjudges the residual a little.</summary>
    private const double Margin = 0.7;

    public static LinearSolution Solve(LinearSystem system, Iteration iterate, Action<int, double> report)
    {
        if (system.RoughMap is not LinearMap rough)
        {
            return iterate(system, report);
        }

        (double[][] solutions, double[][] residuals) = system.Start();
        (double worst, int steps) = (system.Worst(residuals), 0);
        while (worst > system.Tolerance)
        {
            // Equal cycles, as few as will do.
            double needed = worst / (Margin * system.Tolerance);
            double gain = Math.Pow(needed, 1 / Math.Ceiling(Math.Log(needed, MostGain)));
            LinearSolution correction =
                iterate(new(rough, residuals, 1 / gain), (step, left) => report(steps + step, worst * left));
            double[][] next = correction.Solutions;
            for (int column = 0; column < next.Length; column++)
            {
                Dense.AddScaled(next[column], 1, solutions[column]);
            }

            residuals = system.Residuals(next);
            (double reached, steps) = (system.Worst(residuals), steps + correction.Iterations);
            if (!(reached <= system.Tolerance || reached < worst / LeastGain))
            {
                LinearSolution rest = iterate(
                    system with { Guesses = reached < worst ? next : solutions }, (step, left) => report(steps + step, left));
                return rest with { Iterations = steps + rest.Iterations };
            }

            (solutions, worst) = (next, reached);
        }

        return new(solutions, steps, worst);
    }
}
