using System.Collections.Concurrent;
using System.Numerics;
using GpuBim.Numerics;

namespace GpuBim.Operators.Near;

/// <summary>Where a rule lies in the table of a <see cref="RuleBook"/>.</summary>
internal readonly record struct Rule(int Start, int Count)
{
    public int End => Start + 2 * Count;
}

/// <summary>What a rule on [0, 1] must cope with: singularities on either side of 0, from Nearest to Farthest away.</summary>
/// <param name="Nearest">The least distance; infinite if there is no singularity.</param>
/// <param name="Farthest">The greatest distance.</param>
/// <param name="ExtraDigits">The accuracy needed there beyond the book's own, as a natural logarithm.</param>
internal readonly record struct Singularities(double Nearest, double Farthest, double ExtraDigits)
{
    public static Singularities None => new(double.PositiveInfinity, 0, 0);

    public Singularities And(Singularities other) =>
        new(Math.Min(Nearest, other.Nearest), Math.Max(Farthest, other.Farthest), Math.Max(ExtraDigits, other.ExtraDigits));
}

/// <summary>
/// The rules on [0, 1] that reach a relative accuracy for densities of one order. An n-point Gauss rule errs by ρ⁻²ⁿ, where ρ is
/// the Bernstein ellipse through the integrand's nearest singularity, so each rule is sized by where those lie.
/// </summary>
internal sealed class RuleBook(int order, double accuracy)
{
    /// <summary>The ellipse within which the mesh keeps the density analytic on a whole patch.</summary>
    private const double DensityEllipse = 3.3;

    /// <summary>Singularities are expected at right angles to the interval; this allows for a chart that is not linear.</summary>
    private static readonly Complex Bearing = Complex.FromPolarCoordinates(1, 75 * Math.PI / 180);

    private readonly double digits = -Math.Log(accuracy);
    private readonly ConcurrentDictionary<int, Rule> plain = new();
    private readonly ConcurrentDictionary<long, Rule> graded = new();
    private readonly List<double> table = [];

    public int Order => order;

    /// <summary>The ellipse that a target must lie outside of for a patch's own nodes to be enough.</summary>
    public double FarEllipse => Math.Exp(digits / (2 * order));

    /// <summary>The nodes and weights of every rule handed out so far, in pairs.</summary>
    public double[] Table()
    {
        lock (table)
        {
            return [.. table];
        }
    }

    /// <summary>The Gauss nodes needed where the kernel decays at a rate ln ρ, across a fraction of a patch.</summary>
    public int GaussCount(double decayRate, double fraction, double extraDigits = 0)
    {
        // The density's last coefficient is about √accuracy, and on part of a patch it decays faster.
        double kernelDegree = (digits + extraDigits) / decayRate;
        double densityDegree = order * Math.Log(DensityEllipse) / Math.Log(DensityEllipse / fraction);
        return (int)Math.Ceiling(Math.Min(Math.Max(kernelDegree, densityDegree + kernelDegree / 2) / 2, 1e3));
    }

    public Rule Gauss(int count) => plain.GetOrAdd(count, static (n, book) => book.Add(n, double.PositiveInfinity), this);

    /// <summary>The shortest Gauss rule in t, where s = g sinh t, for an interval that spans a fraction of a patch.</summary>
    public Rule Graded(Singularities singularities, double fraction)
    {
        // Distances are rounded to powers of √2, so that few rules serve all targets.
        static int Level(double distance) => (int)Math.Clamp(Math.Round(-2 * Math.Log2(distance)), -8, 100);
        (int near, int far) = (Level(singularities.Nearest), Level(Math.Max(singularities.Farthest, singularities.Nearest)));
        (int extra, int depth) = ((int)Math.Ceiling(singularities.ExtraDigits), Math.Min(-Math.ILogB(fraction), 3));
        long key = ((((near + 8L) << 8) + far + 8 << 8) + extra << 8) + depth;
        return graded.TryGetValue(key, out Rule rule)
            ? rule
            : graded.GetOrAdd(key, Design(new(Math.Pow(2, -near / 2.0), Math.Pow(2, -far / 2.0), extra), Math.ScaleB(1, -depth)));
    }

    private Rule Design(Singularities singularities, double fraction)
    {
        (double nearest, double farthest, double extra) = singularities;
        double beyond = ((DensityEllipse + 1 / DensityEllipse) / 2 - 1) / (2 * fraction);
        double beside = (DensityEllipse - 1 / DensityEllipse) / (4 * fraction);
        int Count(double grading)
        {
            double Degree(Complex s) => 1 / DecayRate(s, grading);
            double kernel = Math.Max(
                Degree(nearest * Bearing),
                Math.Max(Degree(Math.Sqrt(nearest * farthest) * Bearing), Degree(farthest * Bearing)));
            double density = Math.Max(Degree(1 + beyond), Degree(new(0.5, beside)));
            return (int)Math.Ceiling(Math.Max((digits + extra) * kernel, digits * density) / 2);
        }

        double[] gradings = [double.PositiveInfinity, 4 * nearest, 2 * nearest, nearest, nearest / 2];
        double best = gradings.MinBy(Count);
        return Add(Count(best), best);
    }

    /// <summary>ln ρ of the point s after the map.</summary>
    private static double DecayRate(Complex s, double grading)
    {
        Complex scaled = s / grading;
        Complex t = double.IsFinite(grading)
            ? Complex.Log(scaled + Complex.Sqrt(scaled * scaled + 1)) / Math.Asinh(1 / grading)
            : s;
        return Math.Acosh(t.Magnitude + (t - 1).Magnitude);
    }

    private Rule Add(int count, double grading)
    {
        GaussRule gauss = GaussRule.Of(count);
        double length = Math.Asinh(1 / grading);
        lock (table)
        {
            var rule = new Rule(table.Count, count);
            for (int k = 0; k < count; k++)
            {
                (double x, double weight) = ((gauss.Nodes[k] + 1) / 2, gauss.Weights[k] / 2);
                table.Add(length > 0 ? grading * Math.Sinh(length * x) : x);
                table.Add(length > 0 ? weight * grading * length * Math.Cosh(length * x) : weight);
            }

            return rule;
        }
    }
}
