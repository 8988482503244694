using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;
using GpuBim.Numerics;

namespace GpuBim.Operators.Near;

/// <summary>Where a rule lies in the table of a <see cref="RuleCache"/>, and the number of its nodes.</summary>
internal readonly record struct Rule(int Start, int Count)
{
    public int End => Start + 2 * Count;
}

/// <summary>What a rule on [0, 1] must cope with: singularities on either side of 0, from Nearest to Farthest away.</summary>
/// <param name="Nearest">The least distance; infinite if there is no singularity.</param>
/// <param name="Farthest">The greatest distance.</param>
/// <param name="ExtraDigits">The accuracy needed there beyond the usual, as a natural logarithm.</param>
internal readonly record struct Singularities(double Nearest, double Farthest, double ExtraDigits)
{
    public static Singularities None => new(double.PositiveInfinity, 0, 0);

    /// <summary>What a rule must cope with to serve both.</summary>
    public Singularities And(Singularities other) =>
        new(Math.Min(Nearest, other.Nearest), Math.Max(Farthest, other.Farthest), Math.Max(ExtraDigits, other.ExtraDigits));
}

/// <summary>Names the graded rules of a cache for one accuracy and one order of the density.</summary>
/// <param name="Cache">The cache.</param>
/// <param name="Digits">The accuracy.</param>
/// <param name="DensityDigits">The accuracy with which they integrate the density alone.</param>
internal readonly record struct GradedRules(RuleCache Cache, double Digits, int DensityDigits)
{
    /// <inheritdoc cref="RuleCache.Graded(GradedRules, Singularities, double)"/>
    public Rule For(Singularities singularities, double fraction) => Cache.Graded(this, singularities, fraction);
}

/// <summary>
/// Designs quadrature rules on [0, 1] and keeps them in one table for the kernels. An n-point Gauss rule errs by ρ⁻²ⁿ, where ρ is
/// the Bernstein ellipse through the integrand's nearest singularity, so each rule is sized by where those lie. Accuracies are
/// given as digits in base e: −ln of the relative error.
/// </summary>
internal sealed class RuleCache
{
    /// <summary>
    /// The density is taken to be analytic within this ellipse about a whole patch, as the first mesh keeps it.
    /// </summary>
    private const double DensityEllipse = 3.3;

    /// <summary>
    /// A rule is exact for polynomials of at least this many times the patch's order, however loose the accuracy.
    /// </summary>
    private const double MinDegreePerOrder = 1.5;

    /// <summary>Distances are rounded to powers of √2 within these exponents, so that few rules serve all targets.</summary>
    private const int MinLevel = -8, MaxLevel = 100;

    /// <summary>Beyond this many halvings of a patch, the density no longer sets the size of a rule.</summary>
    private const int MaxDepth = 3;

    /// <summary>Singularities are expected at right angles to the interval. 75° allows for a chart that is not linear.</summary>
    private static readonly Complex Bearing = Complex.FromPolarCoordinates(1, 75 * Math.PI / 180);

    /// <summary>The keys are few and recur from solve to solve, so each is designed once in a process.</summary>
    private static readonly ConcurrentDictionary<GradedKey, double[]> Designs = new();

    private readonly ConcurrentDictionary<int, Rule> plain = new();
    private readonly ConcurrentDictionary<long, Rule> graded = new();
    private readonly List<double> table = [];

    /// <summary>
    /// The degree that stands for a density of some order across a fraction of a patch. Its last coefficient is about the root of
    /// the accuracy, and on part of a patch it decays faster.
    /// </summary>
    public static double DensityDegree(int order, double fraction) =>
        order * Math.Log(DensityEllipse) / Math.Log(DensityEllipse / fraction);

    /// <summary>
    /// The nodes that a Gauss rule needs for a density of some degree, and a kernel that decays at a rate ln ρ.
    /// </summary>
    public static int GaussCount(double digits, double densityDegree, double decayRate)
    {
        const double MaxCount = 1000;
        double kernelDegree = digits / decayRate;
        return (int)Math.Ceiling(Math.Min(Math.Max(kernelDegree, densityDegree + kernelDegree / 2) / 2, MaxCount));
    }

    /// <summary>The nodes and weights of every rule handed out so far, in pairs.</summary>
    public double[] Table()
    {
        lock (table)
        {
            return [.. table];
        }
    }

    public Rule Gauss(int count) =>
        plain.GetOrAdd(count, static (n, cache) => cache.Add(Nodes(n, double.PositiveInfinity)), this);

    public GradedRules Graded(double digits, int order) =>
        new(this, digits, (int)Math.Round(Math.Max(digits, MinDegreePerOrder * order * Math.Log(DensityEllipse))));

    /// <summary>The shortest Gauss rule in t, where s = g sinh t, for an interval that spans a fraction of a patch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Rule Graded(GradedRules rules, Singularities singularities, double fraction)
    {
        var key = new GradedKey(
            NearLevel: Level(singularities.Nearest),
            FarLevel: Level(double.MaxNative(singularities.Farthest, singularities.Nearest)),
            KernelDigits: (int)Math.Round(rules.Digits + singularities.ExtraDigits),
            rules.DensityDigits,
            Depth: Math.Min(-Math.ILogB(fraction), MaxDepth));
        return graded.TryGetValue(key.Packed, out Rule rule) ? rule : graded[key.Packed] = Add(Designs.GetOrAdd(key, Design));
    }

    /// <summary>The integer nearest to −2 log₂ of a distance, from the exponent of its square.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Level(double distance) =>
        -Math.Clamp(Math.ILogB(Math.Sqrt(2) * distance * distance), -MaxLevel, -MinLevel);

    /// <summary>ln ρ of the point s after the map with the grading g.</summary>
    private static double DecayRate(Complex s, double grading)
    {
        Complex scaled = s / grading;
        Complex t = double.IsFinite(grading)
            ? Complex.Log(scaled + Complex.Sqrt(scaled * scaled + 1)) / Math.Asinh(1 / grading)
            : s;
        return Math.Acosh(t.Magnitude + (t - 1).Magnitude);
    }

    /// <summary>Tries gradings about as fine as the nearest singularity, and none.</summary>
    private static double[] Design(GradedKey key)
    {
        double nearest = Math.Pow(2, -key.NearLevel / 2.0);
        double farthest = Math.Pow(2, -key.FarLevel / 2.0);
        Complex[] ofKernel = [nearest * Bearing, Math.Sqrt(nearest * farthest) * Bearing, farthest * Bearing];

        // The density's ellipse passes beyond the end of the interval and beside its middle.
        double fraction = Math.ScaleB(1, -key.Depth);
        double beyond = ((DensityEllipse + 1 / DensityEllipse) / 2 - 1) / (2 * fraction);
        double beside = (DensityEllipse - 1 / DensityEllipse) / (4 * fraction);
        Complex[] ofDensity = [1 + beyond, new(0.5, beside)];

        int Count(double grading)
        {
            double kernel = key.KernelDigits / ofKernel.Min(s => DecayRate(s, grading));
            double density = key.DensityDigits / ofDensity.Min(s => DecayRate(s, grading));
            return (int)Math.Ceiling(Math.Max(kernel, density) / 2);
        }

        double[] gradings = [double.PositiveInfinity, 4 * nearest, 2 * nearest, nearest, nearest / 2];
        double best = gradings.MinBy(Count);
        return Nodes(Count(best), best);
    }

    /// <summary>The nodes and weights of a Gauss rule in t, where s = g sinh t for the grading g.</summary>
    private static double[] Nodes(int count, double grading)
    {
        GaussRule gauss = GaussRule.Of(count);
        double length = Math.Asinh(1 / grading);
        var nodes = new double[2 * count];
        for (int k = 0; k < count; k++)
        {
            double x = (gauss.Nodes[k] + 1) / 2;
            double weight = gauss.Weights[k] / 2;
            nodes[2 * k] = length > 0 ? grading * Math.Sinh(length * x) : x;
            nodes[2 * k + 1] = length > 0 ? weight * grading * length * Math.Cosh(length * x) : weight;
        }

        return nodes;
    }

    private Rule Add(double[] nodes)
    {
        lock (table)
        {
            table.AddRange(nodes);
            return new(table.Count - nodes.Length, nodes.Length / 2);
        }
    }

    private readonly record struct GradedKey(int NearLevel, int FarLevel, int KernelDigits, int DensityDigits, int Depth)
    {
        /// <summary>Gets one number for the key, which is quicker to look up. No field spans as much as this base.</summary>
        public long Packed
        {
            get
            {
                const long Base = 1021;
                return (((Depth * Base + DensityDigits) * Base + KernelDigits) * Base + FarLevel) * Base + NearLevel;
            }
        }
    }
}
