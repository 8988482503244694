namespace GpuBim.Numerics;

/// <summary>A linear map between square grids of values that acts by the same small matrix along each direction.</summary>
internal sealed class TensorMap
{
    private readonly double[] matrix;

    private TensorMap(int rows, int columns, Func<int, int, double> entry)
    {
        (Rows, Columns, matrix) = (rows, columns, new double[rows * columns]);
        for (int k = 0; k < matrix.Length; k++)
        {
            matrix[k] = entry(k / columns, k % columns);
        }
    }

    public int Rows { get; }

    public int Columns { get; }

    public double this[int row, int column] => matrix[row * Columns + column];

    /// <summary>From values at Gauss nodes to the Chebyshev coefficients of their interpolant.</summary>
    public static TensorMap ToChebyshev(int order)
    {
        double[] nodes = GaussRule.Of(order).Nodes;
        return new(order, order, (k, j) =>
        {
            // The cosine transform of the Lagrange polynomial, which is exact at this many Chebyshev points.
            double sum = 0;
            for (int m = 0; m < order; m++)
            {
                sum += Lagrange(nodes, j, double.CosPi((m + 0.5) / order)) * double.CosPi(k * (m + 0.5) / order);
            }

            return (k == 0 ? 1 : 2) * sum / order;
        });
    }

    /// <summary>From values at the Gauss nodes of one order to those of their interpolant at the nodes of another.</summary>
    public static TensorMap Resampling(int from, int to) => Sampling(from, GaussRule.Of(to).Nodes);

    /// <summary>From values at the Gauss nodes of an order to those of their interpolant at some points.</summary>
    public static TensorMap Sampling(int order, double[] points) =>
        new(points.Length, order, (i, j) => Lagrange(GaussRule.Of(order).Nodes, j, points[i]));

    public static double Lagrange(ReadOnlySpan<double> nodes, int index, double x)
    {
        double product = 1;
        for (int m = 0; m < nodes.Length; m++)
        {
            product *= m == index ? 1 : (x - nodes[m]) / (nodes[index] - nodes[m]);
        }

        return product;
    }

    public TensorMap Transposed() => new(Columns, Rows, (i, j) => this[j, i]);

    /// <summary>Maps each of the grids that lie one after another in <paramref name="values"/>.</summary>
    public double[] Apply(ReadOnlySpan<double> values)
    {
        int grids = values.Length / (Columns * Columns);
        var result = new double[grids * Rows * Rows];
        Span<double> half = stackalloc double[Rows * Columns];
        for (int grid = 0; grid < grids; grid++)
        {
            ApplyToLines(values.Slice(grid * Columns * Columns, Columns * Columns), half);
            ApplyToLines(half, result.AsSpan(grid * Rows * Rows, Rows * Rows));
        }

        return result;
    }

    /// <summary>Maps each of some lines of values, and transposes: entry i of line j goes to i × lines + j.</summary>
    public void ApplyToLines(ReadOnlySpan<double> lines, Span<double> result)
    {
        int count = lines.Length / Columns;
        for (int row = 0; row < Rows; row++)
        {
            ReadOnlySpan<double> entries = matrix.AsSpan(row * Columns, Columns);
            for (int line = 0; line < count; line++)
            {
                result[row * count + line] = Dense.Dot(entries, lines.Slice(line * Columns, Columns));
            }
        }
    }
}
