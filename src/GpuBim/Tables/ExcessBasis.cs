namespace GpuBim.Tables;

/// <summary>
/// The functions that the excess is a sum of: products of a function of the gap and a Chebyshev polynomial in the tilt.
/// </summary>
/// <remarks>
/// Each function of the gap carries w⁶, with w = L/(L + ℓ), which is how the third reflection decays. K₁ and K₂ are smooth at
/// contact and take w⁶ Tᵢ(t). M also takes w⁶ (1 + t)ᵏ Λ for k = 1, 2, with Λ = ln(1 + λ/ℓ), which are its terms in ℓ ln ℓ
/// and ℓ² ln ℓ, and has the lubrication term w⁶ A Λ with no free coefficient.
/// </remarks>
internal static class ExcessBasis
{
    /// <summary>The number of logarithmic functions, which come before the polynomials.</summary>
    public const int Logarithms = 2;

    /// <summary>The most functions of either coordinate.</summary>
    public const int Most = 96;

    /// <summary>Fills in the functions of the gap and their derivatives, and returns the lubrication term.</summary>
    public static Graded OfGap(GapCoordinates coordinates, in GapPoint point, Span<double> values, Span<double> slopes)
    {
        (double gap, double inner) = (point.Gap.Value, coordinates.Inner);
        (double t, double tSlope) = coordinates.Remoteness(gap);
        double reach = 1 / (coordinates.Outer + gap), w = coordinates.Outer * reach, cube = w * w * w;
        (double decay, double decaySlope) = (cube * cube, -6 * reach * cube * cube);
        Chebyshev(t, tSlope, decay, decaySlope, values[Logarithms..], slopes[Logarithms..]);

        double log = Math.Log(1 + inner / gap);
        (double term, double slope) = (decay * log, decaySlope * log - decay * inner / (gap * (gap + inner)));
        (double a, Vector3D aGradient) = point.LogCoefficient;
        var lubrication = new Graded(a * term, a * slope * point.Gap.Gradient + term * aGradient);
        for (int k = 0; k < Logarithms; k++)
        {
            (values[k], slopes[k]) = (term, slope) = (term * (1 + t), slope * (1 + t) + term * tSlope);
        }

        return lubrication;
    }

    /// <summary>Fills in Tⱼ(y) and their derivatives.</summary>
    public static void OfTilt(in GapPoint point, Span<double> values, Span<double> slopes) =>
        Chebyshev(point.Tilt.Value, 1, 1, 0, values, slopes);

    /// <summary>f Tₖ(x) and its derivative, from those of x and f, by Tₖ₊₁ = 2x Tₖ − Tₖ₋₁ from T₋₁ = x.</summary>
    private static void Chebyshev(double x, double xSlope, double factor, double factorSlope, Span<double> values, Span<double> slopes)
    {
        double value = factor, slope = factorSlope, last = factor * x, lastSlope = factorSlope * x + factor * xSlope;
        for (int k = 0; k < values.Length; k++)
        {
            (values[k], slopes[k]) = (value, slope);
            (value, slope, last, lastSlope) = (2 * x * value - last, 2 * x * slope + (2 * xSlope * value - lastSlope), value, slope);
        }
    }
}
