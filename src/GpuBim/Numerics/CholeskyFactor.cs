using System.Runtime.CompilerServices;

namespace GpuBim.Numerics;

/// <summary>
/// The factor L of a symmetric positive matrix A = L Lᵀ, by Cholesky's method with pivoting. Each step takes the row that those
/// before it explain least. It ends when the rest add next to nothing, and leaves those out.
/// </summary>
internal sealed class CholeskyFactor
{
    /// <summary>A pivot below this share of its diagonal entry has lost all but three digits to rounding.</summary>
    private const double MinPivot = 1e-13;

    /// <summary>Row k of L has k + 1 entries.</summary>
    private readonly double[][] rows;

    /// <summary>
    /// Factors a matrix. Its first rows, up to the number <paramref name="leading"/>, are taken before the others.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CholeskyFactor(double[][] matrix, int leading, CancellationToken cancellation = default)
    {
        int size = matrix.Length;
        int[] order = [.. Enumerable.Range(0, size)];
        double[] diagonal = Array.ConvertAll(order, i => matrix[i][i]);
        double[] remaining = [.. diagonal];
        double[][] lower = Array.ConvertAll(order, _ => new double[size]);
        int rank = 0;
        for (; rank < size; rank++)
        {
            cancellation.ThrowIfCancellationRequested();
            int best = rank;
            for (int k = rank + 1; k < (rank < leading ? leading : size); k++)
            {
                bool isLarger = remaining[order[k]] * diagonal[order[best]] > remaining[order[best]] * diagonal[order[k]];
                best = isLarger ? k : best;
            }

            (order[rank], order[best]) = (order[best], order[rank]);
            int pivot = order[rank];
            if (!(remaining[pivot] > MinPivot * diagonal[pivot]))
            {
                break;
            }

            double root = lower[pivot][rank] = Math.Sqrt(remaining[pivot]);
            foreach (int i in order.AsSpan(rank + 1))
            {
                double entry = (matrix[pivot][i] - Dense.Dot(lower[pivot].AsSpan(0, rank), lower[i])) / root;
                lower[i][rank] = entry;
                remaining[i] -= entry * entry;
            }
        }

        Order = order[..rank];
        rows = [.. Order.Select((i, k) => lower[i][..(k + 1)])];
        LeastPivot = Order.Min(i => remaining[i] / diagonal[i]);
    }

    /// <summary>The rows of A that were kept, in the order of those of L. All vectors below are in this order.</summary>
    public int[] Order { get; }

    /// <summary>The least pivot over its diagonal entry, which is about the inverse of the condition number.</summary>
    public double LeastPivot { get; }

    /// <summary>x ← L⁻¹ x. A shorter vector takes the leading part of L, here and below.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Span<double> x)
    {
        for (int i = 0; i < x.Length; i++)
        {
            x[i] = (x[i] - Dense.Dot(x[..i], rows[i])) / rows[i][i];
        }
    }

    /// <summary>x ← L⁻ᵀ x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SolveTransposed(Span<double> x)
    {
        for (int i = x.Length - 1; i >= 0; i--)
        {
            x[i] /= rows[i][i];
            Dense.AddScaled(x[..i], -x[i], rows[i]);
        }
    }

    /// <summary>x ← L x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Multiply(Span<double> x)
    {
        for (int i = x.Length - 1; i >= 0; i--)
        {
            x[i] = Dense.Dot(rows[i], x);
        }
    }

    /// <summary>x ← Lᵀ x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void MultiplyTransposed(Span<double> x)
    {
        for (int i = 0; i < x.Length; i++)
        {
            Dense.AddScaled(x[..i], x[i], rows[i]);
            x[i] *= rows[i][i];
        }
    }
}
