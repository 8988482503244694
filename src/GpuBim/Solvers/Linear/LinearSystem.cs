using GpuBim.Numerics;

namespace GpuBim.Solvers.Linear;

/// <summary>A linear map, applied to several vectors in one pass.</summary>
internal delegate double[][] LinearMap(IReadOnlyList<double[]> vectors);

/// <summary>The equations A x = b for several b, each to be solved to a residual of Tolerance × |b|.</summary>
/// <param name="Map">A.</param>
/// <param name="RightHandSides">The b.</param>
/// <param name="Tolerance">The relative residual to reach.</param>
/// <param name="Guesses">Where to start, if not from zero.</param>
internal sealed record LinearSystem(LinearMap Map, double[][] RightHandSides, double Tolerance, double[][]? Guesses = null)
{
    /// <summary>A cheaper approximation to A for most of the steps, if there is one; see <see cref="MixedIteration"/>.</summary>
    public LinearMap? RoughMap { get; init; }

    public double[][] Residuals(double[][] solutions)
    {
        double[][] residuals = [.. Map(solutions).Select(product => Dense.Scaled(-1, product))];
        for (int column = 0; column < residuals.Length; column++)
        {
            Dense.AddScaled(residuals[column], 1, RightHandSides[column]);
        }

        return residuals;
    }

    /// <summary>The first iterates, which the caller may overwrite, and their residuals.</summary>
    public (double[][] Solutions, double[][] Residuals) Start() => Guesses is null
        ? ([.. RightHandSides.Select(b => new double[b.Length])], RightHandSides)
        : ([.. Guesses.Select(x => x.ToArray())], Residuals(Guesses));

    /// <summary>The largest size of a residual relative to its right-hand side; not a number if any of them is not.</summary>
    public double Worst(double[][] residuals) => residuals
        .Zip(RightHandSides, (residual, b) => Dense.Norm(residual) is not 0 and double norm ? norm / Dense.Norm(b) : 0)
        .Aggregate(Math.Max);
}

/// <summary>What an iteration reached: the solutions, and the largest of their relative residuals.</summary>
internal sealed record LinearSolution(double[][] Solutions, int Iterations, double Residual);
