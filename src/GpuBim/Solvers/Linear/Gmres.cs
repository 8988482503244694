using GpuBim.Devices;
using GpuBim.Numerics;

namespace GpuBim.Solvers.Linear;

/// <summary>
/// GMRES without restarts, preconditioned on the right so that it minimises the true residual. The columns advance together.
/// </summary>
internal static class Gmres
{
    public const int MostIterations = 400;

    /// <summary>The iteration has stalled if this many steps do not halve the residual.</summary>
    private const int Patience = 50;

    /// <summary>Solves the system, reporting the iteration and the largest relative residual after each step.</summary>
    public static LinearSolution Solve(
        LinearSystem system, Func<double[], double[]> precondition, Workers workers, Action<int, double> report) =>
        MixedIteration.Solve(system, (part, tell) => Iterate(part, precondition, workers, tell), report);

    private static LinearSolution Iterate(
        LinearSystem system, Func<double[], double[]> precondition, Workers workers, Action<int, double> report)
    {
        (double[][] solutions, double[][] residuals) = system.Start();
        Arnoldi[] spaces = [.. residuals.Select(residual => new Arnoldi(residual))];
        double[] norms = Array.ConvertAll(system.RightHandSides, b => Dense.Norm(b));
        var history = new List<double>();
        while (true)
        {
            double[] relative =
                [.. spaces.Select((space, column) => space.Residual == 0 ? 0 : space.Residual / norms[column])];
            Arnoldi[] active = [.. spaces.Where((_, column) => relative[column] > system.Tolerance)];
            history.Add(relative.Max());
            report(history.Count - 1, history[^1]);
            bool stalled = history.Count > Patience && history[^1] > history[^(Patience + 1)] / 2;
            if (active.Length == 0 || history.Count > MostIterations || stalled)
            {
                break;
            }

            double[][] images = system.Map(workers.Map(active.Length, k => precondition(active[k].Newest), default));
            workers.For(active.Length, k => active[k].Extend(images[k]), default);
        }

        workers.For(spaces.Length, k => Dense.AddScaled(solutions[k], 1, precondition(spaces[k].Correction())), default);
        return new(solutions, history.Count - 1, history[^1]);
    }
}
