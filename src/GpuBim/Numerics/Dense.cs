using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace GpuBim.Numerics;

/// <summary>Vector operations on the host. They sum in one fixed order, so their bits are the same on every processor.</summary>
internal static class Dense
{
    private const int Width = 4;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ReadOnlySpan<Vector256<double>> x = MemoryMarshal.Cast<double, Vector256<double>>(a);
        ReadOnlySpan<Vector256<double>> y = MemoryMarshal.Cast<double, Vector256<double>>(b);
        Vector256<double> sums = default;
        for (int i = 0; i < x.Length; i++)
        {
            sums += x[i] * y[i];
        }

        double sum = sums[0] + sums[1] + (sums[2] + sums[3]);
        for (int i = x.Length * Width; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

    public static double Sum(ReadOnlySpan<double> a)
    {
        double sum = 0;
        foreach (double value in a)
        {
            sum += value;
        }

        return sum;
    }

    public static double Norm(ReadOnlySpan<double> a) => Math.Sqrt(Dot(a, a));

    /// <summary>y ← y + s x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> y, double s, ReadOnlySpan<double> x)
    {
        Span<Vector256<double>> sums = MemoryMarshal.Cast<double, Vector256<double>>(y);
        ReadOnlySpan<Vector256<double>> terms = MemoryMarshal.Cast<double, Vector256<double>>(x);
        for (int i = 0; i < sums.Length; i++)
        {
            sums[i] += s * terms[i];
        }

        for (int i = sums.Length * Width; i < y.Length; i++)
        {
            y[i] += s * x[i];
        }
    }

    public static double[] Scaled(double s, ReadOnlySpan<double> x)
    {
        var y = new double[x.Length];
        AddScaled(y, s, x);
        return y;
    }

    /// <summary>The entry-by-entry product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Times(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var product = new double[a.Length];
        for (int i = 0; i < product.Length; i++)
        {
            product[i] = a[i] * b[i];
        }

        return product;
    }
}
