using GpuBim.Kernels.Near;

namespace GpuBim.Numerics;

/// <summary>
/// Measures how smooth a positive function on a square is, from its values at 12 × 12 Chebyshev points. Along a line, a function
/// that is analytic inside the Bernstein ellipse ρ has coefficients cₖ ≈ 2 c₀ ρ⁻ᵏ; its tail is |c₁₀| + |c₁₁| over c₀.
/// </summary>
internal static class TailGrid
{
    public const int Side = KernelTail.Points, Count = Side * Side;

    /// <summary>The points along a side, in [−1, 1]; sample i × Side + j is at the i-th in u and the j-th in v.</summary>
    public static double[] Points { get; } = [.. Enumerable.Range(0, Side).Select(m => double.CosPi((m + 0.5) / Side))];

    /// <summary>The weights of c₁₀ for the first half of the points, and then those of c₁₁.</summary>
    public static double[] Weights { get; } = [.. WeightsOf(Side - 2), .. WeightsOf(Side - 1)];

    /// <summary>ln ρ for a tail.</summary>
    public static double DecayRate(double tail) => Math.Log(Math.Clamp(2 / tail, 1, 1e16)) / (Side - 2);

    public static double TailFor(double decayRate) => 2 * Math.Exp(-(Side - 2) * decayRate);

    /// <summary>The largest tail along any line in u, and in v.</summary>
    public static (double U, double V) Tails(ReadOnlySpan<double> samples)
    {
        double alongU = 0;
        double alongV = 0;
        for (int line = 0; line < Side; line++)
        {
            alongU = Math.Max(alongU, Tail(samples[line..], stride: Side));
            alongV = Math.Max(alongV, Tail(samples[(line * Side)..], stride: 1));
        }

        return (alongU, alongV);
    }

    /// <summary>The tail of a function on [−1, 1].</summary>
    public static double Tail(Func<double, double> function) => Tail(Array.ConvertAll(Points, x => function(x)), stride: 1);

    private static double Tail(ReadOnlySpan<double> samples, int stride)
    {
        double mean = 0;
        double even = 0;
        double odd = 0;
        for (int m = 0; m < Side / 2; m++)
        {
            double first = samples[m * stride];
            double last = samples[(Side - 1 - m) * stride];
            mean += first + last;
            even += Weights[m] * (first + last);
            odd += Weights[Side / 2 + m] * (first - last);
        }

        return (Math.Abs(even) + Math.Abs(odd)) / mean;
    }

    private static IEnumerable<double> WeightsOf(int degree) =>
        Enumerable.Range(0, Side / 2).Select(m => 2 * double.CosPi(degree * (m + 0.5) / Side));
}
