using GpuBim.Kernels.Charts;
using GpuBim.Kernels.Lanes;

namespace GpuBim.Discretization.Faces;

/// <summary>
/// A grading is a map of [−1, 1] onto itself that crowds the nodes at an edge: the distance from it is a power of the parameter.
/// Beside the edge of a cube σ is a series in r^(1/3) that starts with r^(−1/3), so with r = t³ the charge per unit of t is
/// smooth.
/// </summary>
/// <param name="Power">1 for no grading, or 2 or 3.</param>
/// <param name="End">Where the edge is: −1 or 1.</param>
internal readonly record struct Grading(int Power, int End)
{
    public static Grading None => new(1, -1);

    public double At(double x) => End * (1 - (1 - End * x) * Share(x));

    public double Slope(double x) => Power * Share(x);

    /// <summary>Returns the x at which the map has a value.</summary>
    public double Inverse(double value) => End * (1 - 2 * Math.Pow((1 - End * value) / 2, 1.0 / Power));

    /// <summary>Writes the coefficients of <see cref="Cubic{T}"/>.</summary>
    public void Write(Span<double> record)
    {
        ReadOnlySpan<double> coefficients = Power switch
        {
            1 => [0, 1, 0, 0],
            2 => [End / 2.0, 1, -End / 2.0, 0],
            _ => [End * 0.75, 0.75, -End * 0.75, 0.25],
        };
        coefficients[..Cubic<Scalar>.Length].CopyTo(record);
    }

    /// <summary>Returns t to the power Power − 1, where t runs from 0 at the edge to 1.</summary>
    private double Share(double x)
    {
        double t = (1 - End * x) / 2;
        return Power switch
        {
            1 => 1,
            2 => t,
            _ => t * t,
        };
    }
}
