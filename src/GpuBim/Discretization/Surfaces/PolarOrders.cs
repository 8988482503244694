using GpuBim.Kernels.Near;
using GpuBim.Numerics;

namespace GpuBim.Discretization.Surfaces;

/// <summary>
/// Chooses the orders that a polar patch starts with. The constants were fitted so that most scenes need no second step: pairs of
/// spheres and κ = 4 beside a sphere at gaps from 1 to 1e-8, and lattices of spheroids, at tolerances from 1e-4 to 1e-8.
/// </summary>
internal static class PolarOrders
{
    /// <summary>The degrees beyond those that the model asks for: two that the reduced space drops, and a margin.</summary>
    private const double SpareDegrees = 2.4;

    /// <summary>However smooth the model is, the true charge needs this many degrees for each digit.</summary>
    private const double MinDegreesPerDigit = 0.7;

    /// <summary>
    /// Where a patch is much wider than the gap, Robin's equation is hypersingular. From these values of
    /// <see cref="SurfaceElement.WidthOverGap"/> on, that decided the order along u and along v on the scenes above.
    /// </summary>
    private const double NarrowAlongU = 60, NarrowAlongV = 14;

    /// <summary>
    /// Its error then falls only like ρ⁻ᵖ, and it needs these degrees for each digit, and at least two more than digits.
    /// </summary>
    private const double NarrowDegreesPerDigit = 1.25;

    public static int MinOrder(double tolerance) => Order(MinDegreesPerDigit * -Math.Log10(tolerance) + 2);

    /// <summary>
    /// The orders for the tails of a patch's models, and for its width over the gap if it takes Robin's equation.
    /// </summary>
    public static Orders For(Prediction prediction, double tolerance, double widthOverGap)
    {
        double digits = -Math.Log10(tolerance);
        int Along(double tail, bool isNarrow)
        {
            // The error of an energy falls like ρ⁻²ᵖ.
            double decay = TailGrid.DecayRate(Math.Min(tail, DensityModel.MaxTail));
            int ofModel = Order(-Math.Log(tolerance) / (2 * decay) + SpareDegrees);
            return Math.Max(
                ofModel, isNarrow ? Order(Math.Max(NarrowDegreesPerDigit * digits, digits + 2)) : MinOrder(tolerance));
        }

        return new(Along(prediction.TailU, widthOverGap > NarrowAlongU), Along(prediction.TailV, widthOverGap > NarrowAlongV));
    }

    private static int Order(double degrees) => (int)Math.Clamp(Math.Ceiling(degrees - 1e-9), 4, NearPlanLayout.MaxOrder);
}
