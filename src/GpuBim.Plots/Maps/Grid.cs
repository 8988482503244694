namespace GpuBim.Plots.Maps;

/// <summary>Values at the nodes of a rectangular grid, as Values[i][j] at (X[i], Y[j]); NaN where one is missing.</summary>
internal sealed record Grid(double[] X, double[] Y, double[][] Values)
{
    /// <summary>A grid that is refined to this many cells a side has contours that look smooth.</summary>
    private const int SmoothCells = 120;

    public static Grid Of(IEnumerable<(double X, double Y, double Value)> points)
    {
        ILookup<(double X, double Y), double> known = points.ToLookup(point => (point.X, point.Y), point => point.Value);
        double[] xs = [.. known.Select(node => node.Key.X).Distinct().Order()];
        double[] ys = [.. known.Select(node => node.Key.Y).Distinct().Order()];
        return new(xs, ys, [.. xs.Select(x => Array.ConvertAll(ys, y => known[(x, y)].FirstOrDefault(double.NaN)))]);
    }

    /// <summary>The grid with more nodes between its own, by monotone cubics, which never invent a change of sign.</summary>
    public Grid Refined() => RefinedInY().Transposed().RefinedInY().Transposed();

    private Grid Transposed() => new(Y, X, [.. Y.Select((_, j) => Array.ConvertAll(Values, column => column[j]))]);

    private Grid RefinedInY()
    {
        if (Y.Length < 2)
        {
            return this;
        }

        int parts = (SmoothCells + Y.Length - 2) / (Y.Length - 1);
        double[] Refine(double[] values) => [.. Enumerable.Range(0, (Y.Length - 1) * parts + 1).Select(
            k => k % parts == 0 ? values[k / parts] : Hermite(values, k / parts, (double)(k % parts) / parts))];
        return new(X, Refine(Y), Array.ConvertAll(Values, Refine));
    }

    private double Hermite(double[] values, int j, double t) =>
        values[j] + (values[j + 1] - values[j]) * t * t * (3 - 2 * t)
        + (Y[j + 1] - Y[j]) * t * (1 - t) * ((1 - t) * Slope(values, j) - t * Slope(values, j + 1));

    /// <summary>The slope of the parabola through three nodes, limited to three times either secant and to their sign.</summary>
    private double Slope(double[] values, int j)
    {
        double Secant(int k) => k < 0 || k + 1 >= Y.Length ? double.NaN : (values[k + 1] - values[k]) / (Y[k + 1] - Y[k]);
        (double before, double after) = (Secant(j - 1), Secant(j));
        if (double.IsNaN(before) || double.IsNaN(after))
        {
            return double.IsNaN(before) ? after : before;
        }

        double parabola = double.Lerp(before, after, (Y[j] - Y[j - 1]) / (Y[j + 1] - Y[j - 1]));
        return before * after <= 0 ? 0 : double.MinMagnitude(parabola, 3 * double.MinMagnitude(before, after));
    }
}
