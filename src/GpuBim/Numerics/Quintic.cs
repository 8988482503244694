using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using GpuBim.Kernels.Charts;

namespace GpuBim.Numerics;

/// <summary>A vector-valued polynomial of degree five in each of u and v, on [−1, 1]².</summary>
internal sealed class Quintic
{
    private const int Terms = Chart.Terms;

    /// <summary>
    /// Chebyshev-Lobatto points. They include the ends, so neighbours that are fitted to one function meet exactly.
    /// </summary>
    private static readonly double[] Points =
        [-1, -(Math.Sqrt(5) + 1) / 4, -(Math.Sqrt(5) - 1) / 4, (Math.Sqrt(5) - 1) / 4, (Math.Sqrt(5) + 1) / 4, 1];

    private static readonly double[][] LagrangePowers = [.. Enumerable.Range(0, Terms).Select(PowersOfLagrange)];

    /// <summary>The coefficient of uⁱ vʲ is at i × Terms + j. It has x, y and z in one register.</summary>
    private readonly Vector256<double>[] coefficients = new Vector256<double>[Terms * Terms];

    /// <summary>The interpolant of a function.</summary>
    public Quintic(Func<double, double, Vector3D> function)
    {
        Span<Vector256<double>> alongV = stackalloc Vector256<double>[Terms];
        for (int m = 0; m < Terms; m++)
        {
            alongV.Clear();
            for (int n = 0; n < Terms; n++)
            {
                (double x, double y, double z) = function(Points[m], Points[n]);
                var value = Vector256.Create(x, y, z, 0);
                for (int j = 0; j < Terms; j++)
                {
                    alongV[j] += LagrangePowers[n][j] * value;
                }
            }

            for (int k = 0; k < coefficients.Length; k++)
            {
                coefficients[k] += LagrangePowers[m][k / Terms] * alongV[k % Terms];
            }
        }
    }

    /// <summary>
    /// The quintic (1 + τx)⁵, scaled to equal exp(z x) at x = ±1, with τ = tanh(z/5). Charts use it for exponentials and arcs:
    /// its one zero lies twice as far out as those of the closest fit, and the zeros set how fast densities converge.
    /// </summary>
    public static Complex Exp(Complex z, double x)
    {
        Complex root = Complex.Cosh(z / 5) + x * Complex.Sinh(z / 5), square = root * root;
        return square * square * root;
    }

    /// <summary>The value at 0 of the quintic that interpolates a function of one parameter.</summary>
    public static Vector3D AtMiddle(Func<double, Vector3D> function) =>
        Points.Zip(LagrangePowers, (point, powers) => powers[0] * function(point)).Aggregate((a, b) => a + b);

    /// <summary>The value and its derivatives in u and v.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (Vector3D Value, Vector3D U, Vector3D V) At(double u, double v)
    {
        Vector256<double> us = Vector256.Create(u), vs = Vector256.Create(v);
        Vector256<double> value = default, alongU = default, alongV = default;
        for (int i = Terms - 1; i >= 0; i--)
        {
            ReadOnlySpan<Vector256<double>> terms = coefficients.AsSpan(i * Terms, Terms);
            Vector256<double> slope = terms[Terms - 1];
            Vector256<double> row = vs * slope + terms[Terms - 2];
            for (int j = Terms - 3; j >= 0; j--)
            {
                slope = vs * slope + row;
                row = vs * row + terms[j];
            }

            alongU = us * alongU + value;
            alongV = us * alongV + slope;
            value = us * value + row;
        }

        return (InSpace(value), InSpace(alongU), InSpace(alongV));
    }

    /// <summary>Writes the coefficients at the start of a <see cref="Chart"/>.</summary>
    public void Write(Span<double> record)
    {
        for (int k = 0; k < coefficients.Length; k++)
        {
            InSpace(coefficients[k]).Write(record, 3 * k);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector3D InSpace(Vector256<double> v) => new(v[0], v[1], v[2]);

    private static double[] PowersOfLagrange(int index)
    {
        var powers = new double[Terms];
        powers[0] = 1;
        foreach (double root in Points.Where((_, m) => m != index))
        {
            for (int k = Terms - 1; k >= 0; k--)
            {
                powers[k] = ((k > 0 ? powers[k - 1] : 0) - root * powers[k]) / (Points[index] - root);
            }
        }

        return powers;
    }
}
