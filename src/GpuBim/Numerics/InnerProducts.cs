using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace GpuBim.Numerics;

/// <summary>
/// Forms the matrix of the inner products of two sets of vectors. It works on tiles of 4 × 2 products, whose sums stay in vector
/// registers, which makes it several times as fast as one product at a time or MathNet's managed routine.
/// </summary>
internal static class InnerProducts
{
    private const int TileRows = 4, TileColumns = 2;

    /// <summary>The matrix of aᵢ·bⱼ. If the two sets are the same array, only half of it is computed.</summary>
    public static double[][] Of(double[][] a, double[][] b)
    {
        bool isSymmetric = a == b;
        double[][] products = Array.ConvertAll(a, _ => new double[b.Length]);
        for (int i = 0; i < a.Length; i += TileRows)
        {
            int end = isSymmetric ? Math.Min(i + TileRows, b.Length) : b.Length;
            for (int j = 0; j < end; j += TileColumns)
            {
                WriteTile(a, i, b, j, products);
            }
        }

        for (int i = 0; isSymmetric && i < a.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                products[j][i] = products[i][j];
            }
        }

        return products;
    }

    /// <summary>Computes the tile that starts at (i, j). Past the end of a set, its last vector is repeated.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void WriteTile(double[][] a, int i, double[][] b, int j, double[][] products)
    {
        int i1 = Math.Min(i + 1, a.Length - 1);
        int i2 = Math.Min(i + 2, a.Length - 1);
        int i3 = Math.Min(i + 3, a.Length - 1);
        int j1 = Math.Min(j + 1, b.Length - 1);
        int steps = a[i].Length / Vector256<double>.Count;
        ReadOnlySpan<Vector256<double>> a0 = Wide(a[i], steps), a1 = Wide(a[i1], steps);
        ReadOnlySpan<Vector256<double>> a2 = Wide(a[i2], steps), a3 = Wide(a[i3], steps);
        ReadOnlySpan<Vector256<double>> b0 = Wide(b[j], steps), b1 = Wide(b[j1], steps);
        Vector256<double> s00 = default, s10 = default, s20 = default, s30 = default;
        Vector256<double> s01 = default, s11 = default, s21 = default, s31 = default;
        for (int k = 0; k < steps; k++)
        {
            Vector256<double> first = b0[k];
            Vector256<double> second = b1[k];
            AddProducts(a0[k], first, second, ref s00, ref s01);
            AddProducts(a1[k], first, second, ref s10, ref s11);
            AddProducts(a2[k], first, second, ref s20, ref s21);
            AddProducts(a3[k], first, second, ref s30, ref s31);
        }

        products[i][j] = Total(s00, a[i], b[j]);
        products[i1][j] = Total(s10, a[i1], b[j]);
        products[i2][j] = Total(s20, a[i2], b[j]);
        products[i3][j] = Total(s30, a[i3], b[j]);
        products[i][j1] = Total(s01, a[i], b[j1]);
        products[i1][j1] = Total(s11, a[i1], b[j1]);
        products[i2][j1] = Total(s21, a[i2], b[j1]);
        products[i3][j1] = Total(s31, a[i3], b[j1]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<Vector256<double>> Wide(double[] vector, int steps) =>
        MemoryMarshal.Cast<double, Vector256<double>>(vector.AsSpan())[..steps];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddProducts(
        Vector256<double> a, Vector256<double> b, Vector256<double> c, ref Vector256<double> ab, ref Vector256<double> ac)
    {
        ab = Vector256.MultiplyAddEstimate(a, b, ab);
        ac = Vector256.MultiplyAddEstimate(a, c, ac);
    }

    /// <summary>Adds up the lanes of a sum, and the last terms, which did not fill a register.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Total(Vector256<double> sums, double[] a, double[] b)
    {
        double total = Vector256.Sum(sums);
        for (int k = a.Length - a.Length % Vector256<double>.Count; k < a.Length; k++)
        {
            total += a[k] * b[k];
        }

        return total;
    }
}
