using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace GpuBim.Numerics;

/// <summary>
/// Measures how smooth a positive function on a square is, from its values at 12 × 12 Chebyshev points. Along a line, a function
/// that is analytic inside the Bernstein ellipse ρ has coefficients cₖ ≈ 2 c₀ ρ⁻ᵏ; its tail is |c₁₀| + |c₁₁| over c₀.
/// </summary>
internal static class TailGrid
{
    public const int Side = 12, Count = Side * Side;

    private static readonly double[] Points = Table(m => double.CosPi((m + 0.5) / Side));
    private static readonly double[] Even = Table(m => 2 * double.CosPi((Side - 2) * (m + 0.5) / Side));
    private static readonly double[] Odd = Table(m => 2 * double.CosPi((Side - 1) * (m + 0.5) / Side));

    /// <summary>The m-th point along a side, in [−1, 1]; sample i × Side + j is at the i-th in u and the j-th in v.</summary>
    public static double Point(int m) => Points[m];

    /// <summary>ln ρ for a tail.</summary>
    public static double DecayRate(double tail) => Math.Log(Math.Clamp(2 / tail, 1, 1e16)) / (Side - 2);

    public static double TailFor(double decayRate) => 2 * Math.Exp(-(Side - 2) * decayRate);

    /// <summary>The largest tail along any line in u, and in v, of eight functions at once.</summary>
    public static (Vector512<double> U, Vector512<double> V) Tails(ReadOnlySpan<Vector512<double>> samples) =>
        (Tail(samples, along: Side, across: 1), Tail(samples, along: 1, across: Side));

    /// <summary>The same for one function.</summary>
    public static (double U, double V) Tails(Func<int, double> sample)
    {
        var samples = new Vector512<double>[Count];
        for (int k = 0; k < Count; k++)
        {
            samples[k] = Vector512.Create(sample(k));
        }

        (Vector512<double> u, Vector512<double> v) = Tails(samples);
        return (u[0], v[0]);
    }

    /// <summary>The tail of a function on [−1, 1].</summary>
    public static double Tail(Func<double, double> function) =>
        Tail(Array.ConvertAll(Points, x => Vector512.Create(function(x))), along: 1, across: 0)[0];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vector512<double> Tail(ReadOnlySpan<Vector512<double>> samples, int along, int across)
    {
        double[] evenWeights = Even;
        double[] oddWeights = Odd;
        Vector512<double> largest = default;
        for (int line = 0; line < Side; line++)
        {
            Vector512<double> mean = default, even = default, odd = default;
            for (int m = 0; m < Side / 2; m++)
            {
                Vector512<double> first = samples[line * across + m * along];
                Vector512<double> last = samples[line * across + (Side - 1 - m) * along];
                mean += first + last;
                even += evenWeights[m] * (first + last);
                odd += oddWeights[m] * (first - last);
            }

            largest = Vector512.MaxNative(largest, (Vector512.Abs(even) + Vector512.Abs(odd)) / mean);
        }

        return largest;
    }

    private static double[] Table(Func<int, double> entry)
    {
        var table = new double[Side];
        for (int m = 0; m < Side; m++)
        {
            table[m] = entry(m);
        }

        return table;
    }
}
