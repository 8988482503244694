using GpuBim.Devices;
using GpuBim.Numerics;

namespace GpuBim.Solvers.Linear;

/// <summary>
/// Solves linear systems by GMRES without restarts, preconditioned on the right so that it minimises the true residual. Each
/// right-hand side has its own Krylov space, and those that have not yet converged share each application of the map.
/// </summary>
internal static class Gmres
{
    /// <summary>This limit is a choice that bounds the memory, since each step keeps one more vector for each column.</summary>
    public const int MaxIterations = 400;

    /// <summary>
    /// The iteration has stalled if this many steps do not halve the residual. The value is a choice: at that rate,
    /// <see cref="MaxIterations"/> steps would not gain three digits.
    /// </summary>
    private const int StallWindow = 50;

    /// <summary>
    /// Solves the system. If a residual becomes NaN, the iteration ends at once with a <see cref="LinearSolution.Residual"/> of
    /// NaN, and that column keeps the iterate from which GMRES started.
    /// </summary>
    /// <param name="system">The equations.</param>
    /// <param name="precondition">An approximate inverse of the map, which may be called from several threads at once.</param>
    /// <param name="workers">The threads that share the columns.</param>
    /// <param name="report">Receives the number of steps and the largest relative residual, first and after each step.</param>
    public static LinearSolution Solve(
        LinearSystem system, Func<double[], double[]> precondition, Workers workers, Action<int, double> report) =>
        IterativeRefinement.Solve(system, (inner, reportInner) => Iterate(inner, precondition, workers, reportInner), report);

    private static LinearSolution Iterate(
        LinearSystem system, Func<double[], double[]> precondition, Workers workers, Action<int, double> report)
    {
        (double[][] solutions, double[][] residuals) = system.Start();
        Arnoldi[] spaces = Array.ConvertAll(residuals, residual => new Arnoldi(residual));
        double[] rightHandSideNorms = Array.ConvertAll(system.RightHandSides, b => Dense.Norm(b));
        var history = new List<double>();
        for (int step = 0; ; step++)
        {
            // Math.Max passes a NaN on, where Enumerable.Max would ignore it.
            double maxResidual = 0;
            var unconverged = new List<Arnoldi>();
            for (int column = 0; column < spaces.Length; column++)
            {
                double residual = LinearSystem.RelativeResidual(spaces[column].Residual, rightHandSideNorms[column]);
                maxResidual = Math.Max(maxResidual, residual);
                if (residual > system.Tolerance)
                {
                    unconverged.Add(spaces[column]);
                }
            }

            history.Add(maxResidual);
            report(step, maxResidual);
            bool hasStalled = step >= StallWindow && maxResidual > history[step - StallWindow] / 2;
            if (unconverged.Count == 0 || double.IsNaN(maxResidual) || hasStalled || step == MaxIterations)
            {
                workers.For(spaces.Length, AddCorrection, default);
                return new(solutions, step, maxResidual);
            }

            double[][] directions = workers.Map(unconverged.Count, k => precondition(unconverged[k].Newest), default);
            double[][] products = system.Map(directions);
            workers.For(unconverged.Count, k => unconverged[k].Extend(products[k]), default);
        }

        void AddCorrection(int column)
        {
            if (!double.IsNaN(spaces[column].Residual))
            {
                Dense.AddScaled(solutions[column], 1, precondition(spaces[column].Correction()));
            }
        }
    }
}
