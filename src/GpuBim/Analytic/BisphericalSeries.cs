namespace GpuBim.Analytic;

/// <summary>
/// Maxwell's series for the capacitances of two spheres, in Lekner's form: C₁₁ = S(η₁), C₂₂ = S(η₂) and C₁₂ = −S(U), where
/// S(y) = L Σₙ 1/sinh(y + nU). The spheres are the surfaces η₁ and −η₂ of bispherical coordinates with foci at ±L; U = η₁ + η₂.
/// </summary>
internal static class BisphericalSeries
{
    /// <summary>A direct sum needs about 1/U terms; the Euler–Maclaurin tail after this many is good to 1e-35.</summary>
    private const int DirectTerms = 100;

    /// <summary>The Bernoulli numbers B₂, B₄, …, B₁₆.</summary>
    private static readonly (int Numerator, int Denominator)[] Bernoulli =
        [(1, 6), (-1, 30), (1, 42), (-1, 30), (5, 66), (-691, 2730), (7, 6), (-3617, 510)];

    /// <summary>The capacitance matrix of spheres with the given radii and gap.</summary>
    public static (BigFloat C11, BigFloat C12, BigFloat C22) Capacitances(BigFloat r1, BigFloat r2, BigFloat gap)
    {
        BigFloat distance = r1 + r2 + gap, coshMinusOne = gap * (distance + r1 + r2) / (2 * r1 * r2);
        BigFloat coshU = 1 + coshMinusOne, sinhU = BigFloat.Sqrt(coshMinusOne * (1 + coshU));
        BigFloat u = BigFloat.Asinh(sinhU), focus = r1 * r2 * sinhU / distance;
        return (S(focus / r1), -S(sinhU), S(focus / r2));

        BigFloat S(BigFloat sinh)
        {
            // sinh(y + U) = 2 cosh U sinh y − sinh(y − U).
            BigFloat next = sinh * coshU + Cosh(sinh) * sinhU, twiceCoshU = 2 * coshU, sum = 0;
            for (int n = 0; n < DirectTerms; n++)
            {
                sum += 1 / sinh;
                (sinh, next) = (next, twiceCoshU * next - sinh);
            }

            return focus * (sum + Tail(sinh, u));
        }
    }

    /// <summary>
    /// Σₙ 1/sinh(y + nU) ≈ asinh(1/sinh y)/U + c₀/2 − Σⱼ B₂ⱼ c₂ⱼ₋₁/(2j), where cₖ are the Taylor coefficients of 1/sinh(y + nU)
    /// in n, found by inverting those of sinh(y + nU).
    /// </summary>
    private static BigFloat Tail(BigFloat sinh, BigFloat u)
    {
        int count = 2 * Bernoulli.Length;
        BigFloat[] ratios = new BigFloat[count];
        BigFloat[] c = new BigFloat[count];
        c[0] = 1 / sinh;
        BigFloat coth = Cosh(sinh) / sinh;
        BigFloat power = 1;
        for (int k = 1; k < count; k++)
        {
            power = power * u / k;
            ratios[k] = k % 2 == 1 ? power * coth : power;
            for (int i = 1; i <= k; i++)
            {
                c[k] -= ratios[i] * c[k - i];
            }
        }

        BigFloat sum = BigFloat.Asinh(c[0]) / u + c[0] / 2;
        for (int j = 1; j <= Bernoulli.Length; j++)
        {
            sum -= c[2 * j - 1] * Bernoulli[j - 1].Numerator / (2 * j * Bernoulli[j - 1].Denominator);
        }

        return sum;
    }

    private static BigFloat Cosh(BigFloat sinh) => BigFloat.Sqrt(1 + sinh * sinh);
}
