using MathNet.Numerics.LinearAlgebra;

namespace GpuBim.NearContact;

/// <summary>
/// A least-squares fit of a known form to values at a few gaps, held as the weight that it gives to each value.
/// </summary>
internal sealed class Asymptote
{
    private readonly Func<double, double[]> form;
    private readonly Range used;
    private readonly double unit;
    private readonly Matrix<double> inverse;

    private Asymptote(double[] gaps, Range used, Func<double, double[]> form)
    {
        this.form = form;
        this.used = used;
        unit = gaps[used].Max();
        inverse = Matrix<double>.Build.DenseOfRowArrays(gaps[used].Select(gap => form(gap / unit))).PseudoInverse();
    }

    /// <summary>c₀ + c₁ℓ + c₂ℓ²: what is analytic at contact.</summary>
    public static Asymptote Regular(double[] gaps, Range used) => new(gaps, used, x => [1, x, x * x]);

    /// <summary>c₀ + c₁ℓ.</summary>
    public static Asymptote Linear(double[] gaps, Range used) => new(gaps, used, x => [1, x]);

    /// <summary>c₀ + ℓ (c₁ + c₂ ln ℓ): what is left of the mutual capacitance without its logarithm.</summary>
    public static Asymptote Capacitance(double[] gaps, Range used) => new(gaps, used, x => [1, x, x == 0 ? 0 : x * Math.Log(x)]);

    /// <summary>c₀ + c₁ ln ℓ: the derivative of that.</summary>
    public static Asymptote Logarithmic(double[] gaps, Range used) => new(gaps, used, x => [1, Math.Log(x)]);

    /// <summary>The fit at a gap, from the values at all the gaps.</summary>
    public double At(double gap, IEnumerable<double> values) => Weighted(gap, values).Sum(term => term.Weight * term.Value);

    /// <summary>The most that errors in the values can move the fit at a gap.</summary>
    public double ErrorAt(double gap, IEnumerable<double> errors) =>
        Weighted(gap, errors).Sum(term => Math.Abs(term.Weight) * term.Value);

    public IEnumerable<(double Weight, T Value)> Weighted<T>(double gap, IEnumerable<T> values) =>
        (Vector<double>.Build.Dense(form(gap / unit)) * inverse).Zip(values.Take(used));
}
