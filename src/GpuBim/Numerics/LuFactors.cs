using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace GpuBim.Numerics;

/// <summary>
/// Gaussian elimination with partial pivoting, for the matrices of some hundred rows that a solve factors many of. It works in
/// vector registers, four pivots at a time, which MathNet's managed routine does not.
/// </summary>
internal sealed class LuFactors
{
    private const int Pivots = 4;

    private readonly double[][] rows;
    private readonly int[] origins;

    /// <summary>Factors a matrix in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LuFactors(double[][] rows, CancellationToken cancellation = default)
    {
        this.rows = rows;
        origins = [.. Enumerable.Range(0, rows.Length)];
        for (int first = 0; first < rows.Length; first += Pivots)
        {
            cancellation.ThrowIfCancellationRequested();
            int end = Math.Min(first + Pivots, rows.Length);
            for (int k = first; k < end; k++)
            {
                EliminateWithin(k, end);
            }

            for (int i = first + 1; i < end; i++)
            {
                for (int k = first; k < i; k++)
                {
                    Dense.AddScaled(rows[i].AsSpan(end), -rows[i][k], rows[k].AsSpan(end));
                }
            }

            for (int i = end; i < rows.Length; i++)
            {
                SubtractPivotRows(rows[i], first);
            }
        }
    }

    public double[] Solve(ReadOnlySpan<double> rightHandSide) => SolveForLast([[.. rightHandSide]], rows.Length)[0];

    /// <summary>
    /// Returns only the last unknowns, for several right-hand sides. Those share each row of the factors while it is in the cache.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[][] SolveForLast(double[][] rightHandSides, int count)
    {
        double[][] columns = Array.ConvertAll(rightHandSides, column => Dense.Gather(column, origins));
        for (int i = 0; i < rows.Length; i++)
        {
            foreach (double[] x in columns)
            {
                x[i] -= Dense.Dot(rows[i].AsSpan(0, i), x);
            }
        }

        for (int i = rows.Length - 1; i >= rows.Length - count; i--)
        {
            foreach (double[] x in columns)
            {
                x[i] = (x[i] - Dense.Dot(rows[i].AsSpan(i + 1), x.AsSpan(i + 1))) / rows[i][i];
            }
        }

        return Array.ConvertAll(columns, x => x[^count..]);
    }

    /// <summary>Pivots on column k, and updates only the columns before <paramref name="end"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EliminateWithin(int k, int end)
    {
        int largest = k;
        for (int i = k + 1; i < rows.Length; i++)
        {
            largest = Math.Abs(rows[i][k]) > Math.Abs(rows[largest][k]) ? i : largest;
        }

        (rows[k], rows[largest]) = (rows[largest], rows[k]);
        (origins[k], origins[largest]) = (origins[largest], origins[k]);
        double[] pivot = rows[k];
        foreach (double[] row in rows.AsSpan(k + 1))
        {
            double factor = row[k] /= pivot[k];
            for (int j = k + 1; j < end; j++)
            {
                row[j] -= factor * pivot[j];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SubtractPivotRows(double[] row, int first)
    {
        int start = first + Pivots;
        Span<Vector256<double>> Rest(double[] values) => MemoryMarshal.Cast<double, Vector256<double>>(values.AsSpan(start));
        Span<Vector256<double>> y = Rest(row), a = Rest(rows[first]), b = Rest(rows[first + 1]);
        Span<Vector256<double>> c = Rest(rows[first + 2]), d = Rest(rows[first + 3]);
        double p = row[first];
        double q = row[first + 1];
        double r = row[first + 2];
        double s = row[first + 3];
        Vector256<double> ps = Vector256.Create(p);
        Vector256<double> qs = Vector256.Create(q);
        Vector256<double> rs = Vector256.Create(r);
        Vector256<double> ss = Vector256.Create(s);
        for (int j = 0; j < y.Length; j++)
        {
            y[j] -= ps * a[j] + qs * b[j] + (rs * c[j] + ss * d[j]);
        }

        for (int j = start + Vector256<double>.Count * y.Length; j < row.Length; j++)
        {
            row[j] -= p * rows[first][j] + q * rows[first + 1][j] + (r * rows[first + 2][j] + s * rows[first + 3][j]);
        }
    }
}
