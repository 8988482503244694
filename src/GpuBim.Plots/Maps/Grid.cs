namespace GpuBim.Plots.Maps;

/// <summary>Values at the nodes of a rectangular grid, as Values[i][j] at (X[i], Y[j]); NaN where one is missing.</summary>
internal sealed record Grid(double[] X, double[] Y, double[][] Values)
{
    public static Grid Of(IEnumerable<(double X, double Y, double Value)> points)
    {
        ILookup<(double X, double Y), double> known = points.ToLookup(point => (point.X, point.Y), point => point.Value);
        double[] xs = [.. known.Select(node => node.Key.X).Distinct().Order()];
        double[] ys = [.. known.Select(node => node.Key.Y).Distinct().Order()];
        return new(xs, ys, [.. xs.Select(x => Array.ConvertAll(ys, y => known[(x, y)].FirstOrDefault(double.NaN)))]);
    }

    /// <summary>The grid with more nodes between its own.</summary>
    public Grid Refined() => RefinedInY().Transposed().RefinedInY().Transposed();

    private Grid Transposed() => new(Y, X, [.. Y.Select((_, j) => Array.ConvertAll(Values, column => column[j]))]);

    private Grid RefinedInY() => new(X, Cubic.Refine(Y, Y), Array.ConvertAll(Values, column => Cubic.Refine(Y, column)));
}
