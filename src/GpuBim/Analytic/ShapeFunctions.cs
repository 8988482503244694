namespace GpuBim.Analytic;

/// <summary>
/// The four functions of t = 1 − B²/A² from which every property of a spheroid with semi-axes A (axial) and B (equatorial)
/// follows; t is positive if it is prolate and negative if it is oblate.
/// </summary>
/// <param name="F">f = artanh √t/√t, which is arctan √−t/√−t for negative t.</param>
/// <param name="G">g = (f − 1)/t.</param>
/// <param name="H">h = (1/(1 − t) − f)/t.</param>
/// <param name="W">w = h/2 − g, which vanishes for a sphere.</param>
internal readonly record struct ShapeFunctions(double F, double G, double H, double W)
{
    /// <summary>Evaluates them; 1 − t is given separately because a subtraction would lose it for a needle.</summary>
    public static ShapeFunctions At(double t, double oneMinusT)
    {
        if (Math.Abs(t) < 0.25)
        {
            return Series(t);
        }

        double root = Math.Sqrt(Math.Abs(t));
        double f = (t > 0 ? Math.Asinh(root / Math.Sqrt(oneMinusT)) : Math.Atan(root)) / root;
        double g = (f - 1) / t, h = (1 / oneMinusT - f) / t;
        return new(f, g, h, h / 2 - g);
    }

    /// <summary>g = Σ tᵏ/(2k + 3) and w = Σ k tᵏ/(2k + 3): the closed forms cancel near a sphere and far away.</summary>
    private static ShapeFunctions Series(double t)
    {
        double g = 0;
        double w = 0;
        double power = t;
        for (int k = 1; Math.Abs(power) > 1e-18 * Math.Abs(t); k++, power *= t)
        {
            double term = power / (2 * k + 3);
            g += term;
            w += k * term;
        }

        g += 1.0 / 3;
        return new(1 + t * g, g, 2 * (g + w), w);
    }
}
