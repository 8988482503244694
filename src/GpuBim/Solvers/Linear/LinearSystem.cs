using GpuBim.Numerics;

namespace GpuBim.Solvers.Linear;

/// <summary>Applies a linear map to several vectors in one pass, and returns new arrays that the caller may overwrite.</summary>
internal delegate double[][] LinearMap(IReadOnlyList<double[]> vectors);

/// <summary>States the equations A x = b for several right-hand sides b, which are also called columns.</summary>
/// <param name="Map">The map A.</param>
/// <param name="RightHandSides">The vectors b.</param>
/// <param name="Tolerance">The relative residual |b − A x| / |b| that every column is to reach.</param>
/// <param name="Guesses">The vectors from which an iteration starts, or null to start from zero.</param>
internal sealed record LinearSystem(LinearMap Map, double[][] RightHandSides, double Tolerance, double[][]? Guesses = null)
{
    /// <summary>If set, this cheaper approximation to A takes most of the steps; see <see cref="IterativeRefinement"/>.</summary>
    public LinearMap? RoughMap { get; init; }

    /// <summary>Divides the norm of a residual by that of its right-hand side. A zero residual gives 0 even if b is 0.</summary>
    public static double RelativeResidual(double residualNorm, double rightHandSideNorm) =>
        residualNorm == 0 ? 0 : residualNorm / rightHandSideNorm;

    /// <summary>Returns b − A x for each column.</summary>
    public double[][] Residuals(double[][] solutions)
    {
        double[][] products = Map(solutions);
        var residuals = new double[products.Length][];
        for (int column = 0; column < products.Length; column++)
        {
            residuals[column] = Dense.Scaled(-1, products[column]);
            Dense.AddScaled(residuals[column], 1, RightHandSides[column]);
        }

        return residuals;
    }

    /// <summary>Returns the first iterates, which the caller may overwrite, and their residuals, which it may not.</summary>
    public (double[][] Solutions, double[][] Residuals) Start()
    {
        var solutions = new double[RightHandSides.Length][];
        for (int column = 0; column < solutions.Length; column++)
        {
            // If b is zero, so is the solution. From any other start, the residual relative to b would stay infinite.
            double[] b = RightHandSides[column];
            solutions[column] = Guesses is null || Dense.Norm(b) == 0 ? new double[b.Length] : [.. Guesses[column]];
        }

        double[][] residuals = Guesses is null ? RightHandSides : Residuals(solutions);
        for (int column = 0; column < solutions.Length; column++)
        {
            // A guess that is worse than zero would only add its rounding, which may exceed the whole solution.
            if (Dense.Norm(residuals[column]) > Dense.Norm(RightHandSides[column]))
            {
                Array.Clear(solutions[column]);
                residuals[column] = RightHandSides[column];
            }
        }

        return (solutions, residuals);
    }

    /// <summary>Returns the largest relative residual of the columns, or NaN if any of them is NaN.</summary>
    public double MaxRelativeResidual(double[][] residuals)
    {
        double max = 0;
        for (int column = 0; column < residuals.Length; column++)
        {
            max = Math.Max(max, RelativeResidual(Dense.Norm(residuals[column]), Dense.Norm(RightHandSides[column])));
        }

        return max;
    }
}

/// <summary>Holds what an iteration reached, whether or not that meets the tolerance.</summary>
/// <param name="Solutions">The solution for each right-hand side.</param>
/// <param name="Iterations">The number of steps that were taken.</param>
/// <param name="Residual">The largest relative residual of the columns, or NaN if the iteration broke down.</param>
internal sealed record LinearSolution(double[][] Solutions, int Iterations, double Residual);
