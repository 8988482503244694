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

        // Two running sums hide the latency of an addition.
        Vector256<double> even = default;
        Vector256<double> odd = default;
        for (int i = 0; i + 1 < x.Length; i += 2)
        {
            even += x[i] * y[i];
            odd += x[i + 1] * y[i + 1];
        }

        Vector256<double> sums = even + odd + (x.Length % 2 == 1 ? x[^1] * y[x.Length - 1] : default);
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

    /// <summary>x ← s x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(Span<double> x, double s)
    {
        foreach (ref Vector256<double> some in MemoryMarshal.Cast<double, Vector256<double>>(x))
        {
            some *= s;
        }

        foreach (ref double one in x[(x.Length / Width * Width)..])
        {
            one *= s;
        }
    }

    /// <summary>The entries at some places.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Gather(double[] x, int[] places)
    {
        var some = new double[places.Length];
        for (int k = 0; k < some.Length; k++)
        {
            some[k] = x[places[k]];
        }

        return some;
    }

    /// <summary>Writes some values to their places in x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scatter(double[] values, int[] places, double[] x)
    {
        for (int k = 0; k < values.Length; k++)
        {
            x[places[k]] = values[k];
        }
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
