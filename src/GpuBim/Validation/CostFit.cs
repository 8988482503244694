using MathNet.Numerics.LinearAlgebra;

namespace GpuBim.Validation;

/// <summary>
/// Finds the scenes that cost far more than like ones. It fits the logarithm of the seconds as a linear function of the
/// logarithms of a <see cref="SceneSize"/>, by least absolute deviations, so that the slow scenes do not pull the fit to them.
/// </summary>
internal static class CostFit
{
    /// <summary>The fit has seven coefficients, and with fewer than about four scenes for each it follows the outliers.</summary>
    public const int MinScenes = 30;

    /// <summary>A scene is flagged above this multiple of the fit, which is well beyond the noise of a busy machine.</summary>
    public const double MaxCostOverFit = 10;

    /// <summary>Reweighting converges only linearly, but each pass takes microseconds.</summary>
    private const int Passes = 50;

    /// <summary>A time within about 5% of the fit weighs no more for being nearer, which keeps the weights finite.</summary>
    private const double MinResidual = 0.05;

    /// <summary>This keeps the equations regular when a term is the same in all scenes, as when none has edges.</summary>
    private const double Ridge = 1e-6;

    /// <summary>A shorter time is below what the clock resolves, and 0 has no logarithm.</summary>
    private const double MinSeconds = 1e-6;

    /// <summary>Returns each scene's seconds over the fit, or null if there are too few scenes to tell.</summary>
    public static double[]? CostsOverFit(IReadOnlyList<(SceneSize Size, double Seconds)> scenes)
    {
        if (scenes.Count < MinScenes)
        {
            return null;
        }

        Matrix<double> terms = CreateMatrix.DenseOfRowArrays(scenes.Select(scene => Terms(scene.Size)));
        Vector<double> logSeconds =
            CreateVector.DenseOfEnumerable(scenes.Select(scene => Math.Log(Math.Max(scene.Seconds, MinSeconds))));

        // Least squares, with each scene weighted by the inverse of its last residual, tends to least absolute deviations.
        Vector<double> residuals = CreateVector.Dense(scenes.Count, 1.0);
        for (int pass = 0; pass < Passes; pass++)
        {
            Vector<double> weights = residuals.Map(residual => 1 / Math.Max(Math.Abs(residual), MinResidual), Zeros.Include);
            residuals = logSeconds - terms * WeightedLeastSquares(terms, logSeconds, weights);
        }

        return [.. residuals.Select(Math.Exp)];
    }

    /// <summary>The first body with edges changes the kind of mesh, so it has a term of its own.</summary>
    private static double[] Terms(SceneSize size) =>
    [
        1,
        Math.Log(size.Bodies),
        Math.Min(size.BodiesWithEdges, 1),
        Math.Log(1 + size.BodiesWithEdges),
        Math.Log(1 + size.GapDecades),
        Math.Log(size.Digits),
        Math.Log(size.RightHandSides),
    ];

    private static Vector<double> WeightedLeastSquares(Matrix<double> terms, Vector<double> values, Vector<double> weights)
    {
        Matrix<double> weighted = terms.MapIndexed((row, _, term) => weights[row] * term);
        Matrix<double> normal = weighted.TransposeThisAndMultiply(terms);
        normal += Ridge * CreateMatrix.DenseIdentity<double>(terms.ColumnCount);
        return normal.Solve(weighted.TransposeThisAndMultiply(values));
    }
}
