using System.Collections.Concurrent;

namespace GpuBim.Numerics;

/// <summary>A small matrix that acts on the values of a polynomial at the Gauss nodes of one line.</summary>
internal sealed class LineMap
{
    private static readonly ConcurrentDictionary<int, LineMap> ChebyshevTransforms = new();
    private static readonly ConcurrentDictionary<(int Order, double Taper), LineMap> OrthogonalTransforms = new();

    private readonly double[] entries;

    public LineMap(int rows, int columns, Func<int, int, double> entry)
    {
        Rows = rows;
        Columns = columns;
        entries = new double[rows * columns];
        for (int k = 0; k < entries.Length; k++)
        {
            entries[k] = entry(k / columns, k % columns);
        }
    }

    public int Rows { get; }

    public int Columns { get; }

    public LineMap Transposed => field ??= new(Columns, Rows, (i, j) => this[j, i]);

    public double this[int row, int column] => entries[row * Columns + column];

    public ReadOnlySpan<double> Row(int row) => entries.AsSpan(row * Columns, Columns);

    /// <summary>The map from values at the Gauss nodes to the Chebyshev coefficients of their interpolant.</summary>
    public static LineMap ToChebyshev(int order) => ChebyshevTransforms.GetOrAdd(order, CosineTransform);

    /// <summary>The map from values at the Gauss nodes of an order to those of their interpolant at some points.</summary>
    public static LineMap Sampling(int order, double[] points) =>
        new(points.Length, order, (i, j) => Lagrange(GaussRule.Of(order).Nodes, j, points[i]));

    /// <summary>
    /// Row k holds, at the Gauss nodes, the polynomial of degree k that is orthonormal under the weight 1 + taper × x.
    /// </summary>
    public static LineMap OrthogonalPolynomials(int order, double taper) =>
        OrthogonalTransforms.GetOrAdd((order, taper), key => GramSchmidt(key.Order, key.Taper));

    public double[] Apply(ReadOnlySpan<double> values)
    {
        var result = new double[Rows];
        for (int row = 0; row < Rows; row++)
        {
            result[row] = Dense.Dot(Row(row), values);
        }

        return result;
    }

    private static double Lagrange(double[] nodes, int index, double x)
    {
        double product = 1;
        for (int m = 0; m < nodes.Length; m++)
        {
            product *= m == index ? 1 : (x - nodes[m]) / (nodes[index] - nodes[m]);
        }

        return product;
    }

    /// <summary>The cosine transform of each Lagrange polynomial, which is exact at this many Chebyshev points.</summary>
    private static LineMap CosineTransform(int order)
    {
        LineMap atPoints = Sampling(order, [.. Enumerable.Range(0, order).Select(m => double.CosPi((m + 0.5) / order))]);
        return new(order, order, (degree, node) =>
        {
            double sum = 0;
            for (int m = 0; m < order; m++)
            {
                sum += atPoints[m, node] * double.CosPi(degree * (m + 0.5) / order);
            }

            return (degree == 0 ? 1 : 2) * sum / order;
        });
    }

    private static LineMap GramSchmidt(int order, double taper)
    {
        GaussRule rule = GaussRule.Of(order);
        double[] weights = rule.Tapered(taper);
        var basis = new List<double[]>();
        for (int degree = 0; degree < order; degree++)
        {
            double[] next = degree == 0 ? Array.ConvertAll(weights, _ => 1.0) : Dense.Times(basis[^1], rule.Nodes);
            foreach (double[] lower in basis)
            {
                Dense.AddScaled(next, -Dense.Dot(Dense.Times(next, weights), lower), lower);
            }

            basis.Add(Dense.Scaled(1 / Math.Sqrt(Dense.Dot(Dense.Times(next, weights), next)), next));
        }

        return new(order, order, (degree, node) => basis[degree][node]);
    }
}
