using System.Collections.Concurrent;
using GpuBim.Kernels.Launching;
using GpuBim.Numerics;

namespace GpuBim.Operators.Sums;

/// <summary>
/// Expansions as point charges. A ball of radius r has the same points on two spheres, of radii a r inside it and R r outside.
/// Charges on the inner one stand in for the ball's sources, as seen from afar; charges on the outer one stand in for distant
/// sources, as seen from the ball. Either way they match the potential u at the other sphere's points up to a degree p:
/// q = r Fᵀ F u, where F = √D Y⁺, Y holds the harmonics at the points, and D = R (R/a)^l in degree l. The product Fᵀ F is never
/// formed, since its rounding would be magnified by (R/a)^p.
/// </summary>
internal sealed class ProxySphere
{
    /// <summary>An expansion serves where each degree is at most this fraction of the one before.</summary>
    public const double Ratio = 0.4;

    public const double Inner = 0.9, Outer = 1.3 / Ratio;

    /// <summary>Beyond this, rounding outweighs the gain.</summary>
    private const int HighestDegree = 24;

    private static readonly ConcurrentDictionary<int, ProxySphere> Known = [];

    private ProxySphere(int degree)
    {
        int count = PointsFor(degree), harmonics = (degree + 1) * (degree + 1);
        Directions = [.. Enumerable.Range(0, count).Select(k => Spiral(k, count))];
        double[][] atPoints = Array.ConvertAll(Directions, direction => Harmonics(direction, degree));
        double[][] byHarmonic = [.. Enumerable.Range(0, harmonics).Select(k => Array.ConvertAll(atPoints, y => y[k]))];
        var gram = new LuFactors(Array.ConvertAll(byHarmonic, a => Array.ConvertAll(byHarmonic, b => Dense.Dot(a, b))));
        double[] roots = [.. byHarmonic.Select((_, k) => Math.Sqrt(Outer * Math.Pow(Outer / Inner, (int)Math.Sqrt(k))))];
        Factor = Array.ConvertAll(atPoints, y => Dense.Times(gram.Solve(y), roots));
    }

    /// <summary>The points, on the unit sphere; they fill whole blocks.</summary>
    public Vector3D[] Directions { get; }

    /// <summary>Fᵀ, by point and then by harmonic.</summary>
    public double[][] Factor { get; }

    public static ProxySphere Of(int degree) => Known.GetOrAdd(degree, static degree => new(degree));

    /// <summary>
    /// The degree that gives a sum its accuracy, or null if none does. On smooth, random and confined densities, the largest
    /// error that was measured falls by 0.45 digits a degree, from a start that is higher if the kernel has a normal.
    /// </summary>
    public static int? DegreeFor(SumKind kind)
    {
        double start = kind.Form switch { LayerForm.SingleLayer => -1.2, LayerForm.DoubleLayer => -0.5, _ => 0.3 };
        double degree = Math.Max(3, Math.Ceiling((start - Math.Log10(kind.Accuracy)) / 0.45));
        return degree <= HighestDegree ? (int)degree : null;
    }

    /// <summary>So many more points than harmonics keep Y well conditioned.</summary>
    public static int PointsFor(int degree) =>
        Block.Size * Block.CountFor((int)((degree < 16 ? 1.1 : 1.2) * (degree + 1) * (degree + 1)));

    /// <summary>Point k of a Fibonacci spiral on the unit sphere.</summary>
    public static Vector3D Spiral(int k, int count)
    {
        double z = 1 - (2 * k + 1.0) / count, r = Math.Sqrt(1 - z * z);
        (double sin, double cos) = double.SinCosPi(k * (Math.Sqrt(5) - 1));
        return new(r * cos, r * sin, z);
    }

    /// <summary>The real harmonics, at l² + l + m, in Schmidt's normalisation: Σₘ Y(u) Y(v) = Pₗ(u·v).</summary>
    private static double[] Harmonics(Vector3D u, int degree)
    {
        var values = new double[(degree + 1) * (degree + 1)];
        (double cos, double sin, double diagonal) = (1, 0, 1);
        for (int m = 0; m <= degree; m++)
        {
            (double previous, double legendre) = (0, m == 0 ? 1 : Math.Sqrt(2) * diagonal);
            for (int l = m; l <= degree; l++)
            {
                (values[l * l + l - m], values[l * l + l + m]) = (legendre * sin, legendre * cos);
                double next = (2 * l + 1) * u.Z * legendre - Math.Sqrt(l * l - m * m) * previous;
                (previous, legendre) = (legendre, next / Math.Sqrt((l + 1) * (l + 1) - m * m));
            }

            // The powers of x + iy carry the factor sinᵐ θ.
            (cos, sin) = (cos * u.X - sin * u.Y, sin * u.X + cos * u.Y);
            diagonal *= Math.Sqrt((2 * m + 1.0) / (2 * m + 2));
        }

        return values;
    }
}
