using GpuBim.Numerics;

namespace GpuBim.Tables;

/// <summary>
/// Least squares by modified Gram-Schmidt, which takes columns one group at a time and tells what each group gains.
/// </summary>
internal sealed class GrowingLeastSquares(double[] target)
{
    /// <summary>A column of which less than this fraction is new would only fit noise, and keeps the coefficient zero.</summary>
    private const double Dependent = 1e-9;

    private readonly double[] residual = [.. target];

    /// <summary>For each column: that of Q, that of R, and its entry of Qᵀ target.</summary>
    private readonly List<(double[] Q, double[] R, double Projection)> factors = [];

    public int Columns => factors.Count;

    public double ResidualNorm => Dense.Norm(residual);

    /// <summary>Adds columns, which it overwrites, and returns by how much they lower the squared residual.</summary>
    public double Add(IReadOnlyList<double[]> columns)
    {
        int first = Columns;
        double[] norms = [.. columns.Select(column => Dense.Norm(column))];
        double[][] r = [.. columns.Select((_, c) => new double[first + c + 1])];

        // The whole group meets each earlier column while that is in the cache.
        for (int k = 0; k < first + columns.Count; k++)
        {
            if (k >= first)
            {
                Append(columns[k - first], r[k - first], norms[k - first]);
            }

            for (int c = Math.Max(k + 1 - first, 0); c < columns.Count; c++)
            {
                r[c][k] = Remove(factors[k].Q, columns[c]);
            }
        }

        return factors.Skip(first).Sum(factor => factor.Projection * factor.Projection);
    }

    /// <summary>The coefficient of each column.</summary>
    public double[] Solve()
    {
        double[] x = [.. factors.Select(factor => factor.Projection)];
        for (int k = x.Length - 1; k >= 0; k--)
        {
            x[k] /= factors[k].R[k];
            Dense.AddScaled(x.AsSpan(0, k), -x[k], factors[k].R.AsSpan(0, k));
        }

        return x;
    }

    private static double Remove(double[] direction, double[] vector)
    {
        double component = Dense.Dot(direction, vector);
        Dense.AddScaled(vector, -component, direction);
        return component;
    }

    private void Append(double[] remainder, double[] r, double originalNorm)
    {
        double norm = Dense.Norm(remainder);
        bool isNew = norm > Dependent * originalNorm;
        double[] q = Dense.Scaled(isNew ? 1 / norm : 0, remainder);
        r[^1] = isNew ? norm : 1;
        factors.Add((q, r, Remove(q, residual)));
    }
}
