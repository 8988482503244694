namespace GpuBim.Numerics;

/// <summary>An interval of a parameter.</summary>
internal readonly record struct Interval(double Start, double End)
{
    public static Interval Whole => new(-1, 1);

    public double Width => End - Start;

    public double Middle => (Start + End) / 2;

    public Interval[] Halves => CutAt(Middle);

    /// <summary>The point at x in [−1, 1]; the ends map exactly.</summary>
    public double At(double x) => ((1 - x) * Start + (1 + x) * End) / 2;

    /// <summary>The points at several values in [−1, 1].</summary>
    public double[] At(ReadOnlySpan<double> values)
    {
        var points = new double[values.Length];
        for (int m = 0; m < points.Length; m++)
        {
            points[m] = At(values[m]);
        }

        return points;
    }

    public double Clamp(double x) => Math.Clamp(x, Start, End);

    /// <summary>The image of an interval of [−1, 1].</summary>
    public Interval Part(Interval part) => new(At(part.Start), At(part.End));

    public Interval[] CutAt(double x) => [this with { End = x }, this with { Start = x }];

    /// <summary>The part of an interval about zero that does not reach beyond a bound of either sign.</summary>
    public Interval BoundedBy(double bound) =>
        bound < 0 ? this with { Start = Math.Max(Start, bound) } : this with { End = Math.Min(End, bound) };

    /// <summary>Halves the interval, down to rounding, about the point at which a condition stops holding.</summary>
    public Interval Bisect(Func<double, bool> holds)
    {
        const int BitsOfDouble = 56;
        Interval bracket = this;
        for (int step = 0; step < BitsOfDouble; step++)
        {
            bracket = holds(bracket.Middle) ? bracket with { Start = bracket.Middle } : bracket with { End = bracket.Middle };
        }

        return bracket;
    }
}
