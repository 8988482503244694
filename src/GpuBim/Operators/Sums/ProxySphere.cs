using System.Collections.Concurrent;
using GpuBim.Kernels.Launching;
using GpuBim.Numerics;

namespace GpuBim.Operators.Sums;

/// <summary>
/// Represents expansions of one degree p by equivalent (or proxy) charges on a sphere.
/// <para>A ball of radius r has the same pattern of points on two spheres, of radii a r inside it and R r outside it. A multipole
/// expansion has its equivalent points on the inner sphere and its check points on the outer one, and a local expansion has them
/// the other way round. In both, the charges q reproduce the potential u at the check points up to degree p.</para>
/// <para>The fit is q = r Fᵀ F u with F = √D Y⁺. Here Y holds the spherical harmonics at the points, Y⁺ is its pseudo-inverse,
/// and the diagonal matrix D is R (R/a)^l in degree l. The product Fᵀ F is never formed, since its rounding errors would be
/// magnified by (R/a)^p.</para>
/// </summary>
internal sealed class ProxySphere
{
    /// <summary>
    /// An expansion is used only where the ball's radius is at most this fraction of the distance, so its terms fall at least
    /// this fast with the degree. The value is a choice: a smaller one allows a lower degree but leaves more direct pairs. The
    /// rule in <see cref="DegreeFor"/> holds for this value and the two radii below, and must be fitted again if they change.
    /// </summary>
    public const double SeparationRatio = 0.4;

    /// <summary>This is a. It is chosen near 1, since the fit magnifies errors by powers of R/a.</summary>
    public const double InnerRadius = 0.9;

    /// <summary>This is R. It is chosen 30% beyond the distance at which an expansion starts to be used.</summary>
    public const double OuterRadius = 1.3 / SeparationRatio;

    /// <summary>Each degree gains this many digits in the fit of <see cref="DegreeFor"/>.</summary>
    private const double DigitsPerDegree = 0.45;

    /// <summary>The lowest degree is a choice. It matters only at accuracies of about a percent and worse.</summary>
    private const int MinDegree = 3;

    /// <summary>Beyond this degree, where (R/a)^p is 2e13, rounding outweighs the gain.</summary>
    private const int MaxDegree = 24;

    /// <summary>
    /// There are this many times more points than harmonics, which keeps Y well conditioned. These factors, and the degree from
    /// which the larger one applies, are choices.
    /// </summary>
    private const double LowOversampling = 1.1, HighOversampling = 1.2;

    private const int MinDegreeOfHighOversampling = 16;

    private static readonly ConcurrentDictionary<int, ProxySphere> Cache = [];

    private ProxySphere(int degree)
    {
        int points = PointsFor(degree);
        Harmonics = (degree + 1) * (degree + 1);
        Directions = [.. Enumerable.Range(0, points).Select(k => Spiral(k, points))];
        double[][] rowsOfY = Array.ConvertAll(Directions, direction => HarmonicsAt(direction, degree));
        var columnsOfY = new double[Harmonics][];
        var rootsOfD = new double[Harmonics];
        for (int harmonic = 0; harmonic < Harmonics; harmonic++)
        {
            int l = (int)Math.Sqrt(harmonic);
            columnsOfY[harmonic] = Array.ConvertAll(rowsOfY, row => row[harmonic]);
            rootsOfD[harmonic] = Math.Sqrt(OuterRadius * Math.Pow(OuterRadius / InnerRadius, l));
        }

        // Y is well conditioned, so its pseudo-inverse may come from the normal equations: Y⁺ = (Yᵀ Y)⁻¹ Yᵀ.
        double[][] gram = Array.ConvertAll(columnsOfY, a => Array.ConvertAll(columnsOfY, b => Dense.Dot(a, b)));
        var gramFactors = new LuFactors(gram);
        Factor = Array.ConvertAll(rowsOfY, row => Dense.Times(gramFactors.Solve(row), rootsOfD));
    }

    /// <summary>There are this many harmonics up to the degree.</summary>
    public int Harmonics { get; }

    /// <summary>These are the points on the unit sphere. They fill whole blocks.</summary>
    public Vector3D[] Directions { get; }

    /// <summary>This is Fᵀ, by point and then by harmonic.</summary>
    public double[][] Factor { get; }

    /// <summary>Returns the sphere of a degree, which is computed once in a process.</summary>
    public static ProxySphere Of(int degree) => Cache.GetOrAdd(degree, static degree => new(degree));

    /// <summary>
    /// Returns the degree that gives a sum its accuracy, or null if none does. The rule is a straight line, fitted to the
    /// logarithm of the largest errors that were measured on smooth, random and confined densities. It is not a bound.
    /// </summary>
    public static int? DegreeFor(SumKind kind)
    {
        double log10ErrorAtDegreeZero = kind.Form switch
        {
            LayerForm.SingleLayer => -1.2,
            LayerForm.DoubleLayer => -0.5,
            _ => 0.3,
        };
        double digitsNeeded = log10ErrorAtDegreeZero - Math.Log10(kind.Accuracy);
        double degree = Math.Max(MinDegree, Math.Ceiling(digitsNeeded / DigitsPerDegree));
        return degree <= MaxDegree ? (int)degree : null;
    }

    /// <summary>Returns the number of points on each sphere of an expansion, in whole blocks.</summary>
    public static int PointsFor(int degree)
    {
        double oversampling = degree < MinDegreeOfHighOversampling ? LowOversampling : HighOversampling;
        return Block.Size * Block.CountFor((int)(oversampling * (degree + 1) * (degree + 1)));
    }

    /// <summary>Returns point k of a Fibonacci spiral, which spreads so many points evenly over the unit sphere.</summary>
    public static Vector3D Spiral(int k, int count)
    {
        double z = 1 - (2 * k + 1.0) / count;
        double r = Math.Sqrt(1 - z * z);
        (double sin, double cos) = double.SinCosPi(k * (Math.Sqrt(5) - 1));
        return new(r * cos, r * sin, z);
    }

    /// <summary>
    /// Evaluates the real spherical harmonics at a unit vector. That of degree l and order m has the index l² + l + m. They are
    /// in Schmidt's normalisation, in which Σₘ Y(u) Y(v) = Pₗ(u·v).
    /// </summary>
    private static double[] HarmonicsAt(Vector3D u, int degree)
    {
        var values = new double[(degree + 1) * (degree + 1)];

        // The power (x + iy)ᵐ = sinᵐθ exp(imφ) carries the factor sinᵐθ, so the Legendre functions below go without it.
        double real = 1;
        double imaginary = 0;
        double diagonal = 1;
        for (int m = 0; m <= degree; m++)
        {
            // The three-term recurrence in l starts from l = m.
            double previous = 0;
            double legendre = m == 0 ? 1 : Math.Sqrt(2) * diagonal;
            for (int l = m; l <= degree; l++)
            {
                // At m = 0 the two indices coincide, and the second value stands.
                values[l * l + l - m] = legendre * imaginary;
                values[l * l + l + m] = legendre * real;
                double next = (2 * l + 1) * u.Z * legendre - Math.Sqrt(l * l - m * m) * previous;
                previous = legendre;
                legendre = next / Math.Sqrt((l + 1) * (l + 1) - m * m);
            }

            double nextReal = real * u.X - imaginary * u.Y;
            imaginary = imaginary * u.X + real * u.Y;
            real = nextReal;
            diagonal *= Math.Sqrt((2 * m + 1.0) / (2 * m + 2));
        }

        return values;
    }
}
