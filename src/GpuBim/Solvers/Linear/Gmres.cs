using GpuBim.Devices;
using GpuBim.Numerics;

namespace GpuBim.Solvers.Linear;

/// <summary>
/// Solves linear systems by block GMRES without restarts, preconditioned on the right so that it minimises the true residual. The
/// right-hand sides share each application of the map, and also their Krylov space, so a slow mode that one of them has found
/// costs the others nothing.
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
    /// At most so many right-hand sides share a space, since orthogonalisation costs the square of their number.
    /// </summary>
    private const int MaxBlock = 16;

    /// <summary>
    /// Solves the system. If a residual becomes NaN, the iteration ends at once with a <see cref="LinearSolution.Residual"/> of
    /// NaN, and the columns of that block keep the iterate from which GMRES started.
    /// </summary>
    /// <param name="system">The equations.</param>
    /// <param name="precondition">An approximate inverse of the map.</param>
    /// <param name="workers">The threads that share the columns.</param>
    /// <param name="report">Receives the number of steps and the largest relative residual, first and after each step.</param>
    public static LinearSolution Solve(
        LinearSystem system, LinearMap precondition, Workers workers, Action<int, double> report) =>
        IterativeRefinement.Solve(system, (inner, reportInner) => Iterate(inner, precondition, workers, reportInner), report);

    private static LinearSolution Iterate(
        LinearSystem system, LinearMap precondition, Workers workers, Action<int, double> report)
    {
        (double[][] solutions, double[][] residuals) = system.Start();
        double[] norms = Array.ConvertAll(system.RightHandSides, b => Dense.Norm(b));
        double[] relative =
            [.. residuals.Zip(norms, (residual, norm) => LinearSystem.RelativeResidual(Dense.Norm(residual), norm))];
        int[][] blocks =
            [.. Enumerable.Range(0, norms.Length).Where(column => relative[column] > system.Tolerance).Chunk(MaxBlock)];
        Arnoldi[] spaces = Array.ConvertAll(blocks, block => new Arnoldi(block.Select(column => residuals[column])));
        var history = new List<double>();
        for (int step = 0; ; step++)
        {
            // Math.Max passes a NaN on, where Enumerable.Max would ignore it.
            double maxResidual = relative.Aggregate(Math.Max);
            history.Add(maxResidual);
            report(step, maxResidual);
            bool hasStalled = step >= StallWindow && maxResidual > history[step - StallWindow] / 2;
            if (!(maxResidual > system.Tolerance) || hasStalled || step == MaxIterations)
            {
                for (int block = 0; block < blocks.Length; block++)
                {
                    AddCorrections(block);
                }

                return new(solutions, step, maxResidual);
            }

            int[] open =
                [.. Enumerable.Range(0, blocks.Length).Where(k => blocks[k].Any(column => relative[column] > system.Tolerance))];
            double[][][] newest = Array.ConvertAll(open, k => spaces[k].Newest);
            double[][] vectors = [.. newest.SelectMany(own => own)];
            double[][] products = system.Map(precondition(vectors));
            int FirstOf(int k) => newest[..k].Sum(own => own.Length);
            workers.For(open.Length, k => Extend(open[k], products.Skip(FirstOf(k)).Take(newest[k].Length)), default);
        }

        void Extend(int block, IEnumerable<double[]> products)
        {
            foreach (double[] product in products)
            {
                spaces[block].Extend(product);
            }

            foreach ((int place, int column) in blocks[block].Index())
            {
                relative[column] = spaces[block].Residual(place) / norms[column];
            }
        }

        void AddCorrections(int block)
        {
            (int Place, int Column)[] sound = [.. blocks[block].Index().Where(pair => !double.IsNaN(relative[pair.Item]))];
            double[][] corrections = workers.Map(sound.Length, k => spaces[block].Correction(sound[k].Place), default);
            foreach (((_, int column), double[] correction) in sound.Zip(precondition(corrections)))
            {
                Dense.AddScaled(solutions[column], 1, correction);
            }
        }
    }
}
