using GpuBim.Kernels.Operators;

namespace GpuBim.Solvers;

/// <summary>How finely one solve on a given mesh works.</summary>
/// <param name="Order">The Gauss nodes along each side of a patch.</param>
/// <param name="Accuracy">The relative error allowed in the quadrature and in the linear system.</param>
internal readonly record struct Resolution(int Order, double Accuracy)
{
    private const double BestAccuracy = 1e-14;

    public double Quadrature => Math.Max(3 * Accuracy, BestAccuracy);

    /// <summary>
    /// The next resolution. Every source of error falls, so that the change in the result shows them all.
    /// Symmetry may cancel every other degree, so the order rises by two, except on the finest meshes, which start at two.
    /// </summary>
    public Resolution Next => Order < 3 ? new(Order + 1, Accuracy / 5) : new(Order + 2, Accuracy / 20);

    /// <summary>
    /// The resolution that should just meet a tolerance: each node along a side gains a digit, and a narrow gap costs one.
    /// </summary>
    public static Resolution For(double tolerance, bool narrowGap)
    {
        double order = Math.Round(-Math.Log10(tolerance)) + (narrowGap ? 1 : 0);
        return new((int)Math.Clamp(order, 4, NearIntegrals.MaxOrder - 4), Math.Min(tolerance, 1e-3) / 10);
    }

    /// <summary>The residual to reach, if it can move the result by so many times its own size.</summary>
    public double Residual(double leverage) => Math.Max(2 * Accuracy / leverage, BestAccuracy);

    public IEnumerable<Resolution> AndFiner()
    {
        for (Resolution resolution = this; resolution.Order <= NearIntegrals.MaxOrder; resolution = resolution.Next)
        {
            yield return resolution;
        }
    }
}
