namespace GpuBim.Plots.Maps;

/// <summary>
/// Piecewise cubics through samples, with slopes so limited that they never invent a change of sign, however steeply the values
/// fall. The intervals next to a NaN are NaN.
/// </summary>
internal static class Cubic
{
    /// <summary>A curve of this many pieces looks smooth.</summary>
    private const int SmoothPieces = 120;

    /// <summary>
    /// The values at the nodes and at equal steps between them. Refining the nodes themselves gives those steps.
    /// </summary>
    public static double[] Refine(double[] nodes, double[] values)
    {
        if (nodes.Length < 2)
        {
            return values;
        }

        int intervals = nodes.Length - 1, parts = (SmoothPieces + intervals - 1) / intervals;
        double At(int j, double t) => t == 0 ? values[j] :
            values[j] + (values[j + 1] - values[j]) * t * t * (3 - 2 * t)
            + (nodes[j + 1] - nodes[j]) * t * (1 - t) * ((1 - t) * Slope(nodes, values, j) - t * Slope(nodes, values, j + 1));
        return [.. Enumerable.Range(0, intervals * parts + 1).Select(k => At(k / parts, (double)(k % parts) / parts))];
    }

    /// <summary>
    /// The slope of the parabola through three nodes. Three times either secant is the most that keeps monotone data monotone,
    /// and at an extremum three times the value over the step is the most that keeps its sign.
    /// </summary>
    private static double Slope(double[] nodes, double[] values, int j)
    {
        double Secant(int k) =>
            k < 0 || k + 1 >= nodes.Length ? double.NaN : (values[k + 1] - values[k]) / (nodes[k + 1] - nodes[k]);
        double before = Secant(j - 1);
        double after = Secant(j);
        if (double.IsNaN(before) || double.IsNaN(after))
        {
            return double.IsNaN(before) ? after : before;
        }

        double back = nodes[j] - nodes[j - 1];
        double ahead = nodes[j + 1] - nodes[j];
        double limit = 3 * Math.Abs(before * after > 0 ? double.MinMagnitude(before, after) : values[j] / Math.Max(back, ahead));
        return Math.Clamp(double.Lerp(before, after, back / (back + ahead)), -limit, limit);
    }
}
