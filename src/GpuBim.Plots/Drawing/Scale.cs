namespace GpuBim.Plots.Drawing;

/// <summary>A mark on an axis; a minor one has no label.</summary>
internal readonly record struct Mark(double Position, string? Label = null);

/// <summary>An axis: what it shows, and how values become positions along it.</summary>
internal abstract record Scale(string Label)
{
    /// <summary>A scale that shows all the values: logarithmic in either sign where they span decades.</summary>
    public static Scale Suiting(string label, IEnumerable<double> values)
    {
        double[] finite = [.. values.Where(double.IsFinite)];
        double[] sizes = [.. finite.Select(Math.Abs).Where(size => size > 0).Order()];
        if (sizes.Length > 0 && finite.All(value => value > 0))
        {
            return sizes[^1] > 12 * sizes[0] ? new LogScale(label) : new LinearScale(label);
        }

        // A few values lie close to zero only because they change sign there, and should not stretch the scale.
        double small = sizes.Length == 0 ? 0 : Math.Max(sizes[sizes.Length / 10], 1e-12 * sizes[^1]);
        return small > 0 && sizes[^1] > 50 * small
            ? new SignedLogScale(label, Math.Pow(10, Math.Floor(Math.Log10(small))))
            : new LinearScale(label);
    }

    /// <summary>The position of a value, which is not finite if the scale cannot show it.</summary>
    public abstract double Position(double value);

    public abstract double Value(double position);

    /// <summary>The marks from one position to another; a few may lie beyond them.</summary>
    public abstract IEnumerable<Mark> Marks(double start, double end);

    protected static IEnumerable<int> Integers(double start, double end) =>
        Enumerable.Range((int)Math.Floor(start), Math.Max(0, (int)Math.Ceiling(end) - (int)Math.Floor(start) + 1));

    /// <summary>Marks at round values, evenly spaced in the value.</summary>
    protected IEnumerable<Mark> RoundMarks(double start, double end, double? step = null)
    {
        double low = Value(start);
        double high = Value(end);
        double least = (high - low) / 8, decade = Math.Pow(10, Math.Floor(Math.Log10(least)));
        double unit = step ?? decade * (least <= decade ? 1 : least <= 2 * decade ? 2 : least <= 5 * decade ? 5 : 10);
        double first = Math.Floor(low / unit);
        return Integers(0, high / unit - first)
            .Select(i => (first + i) * unit)
            .Select(v => new Mark(Position(v), Numerals.Of(v, 8)));
    }
}

internal record LinearScale(string Label) : Scale(Label)
{
    public override double Position(double value) => value;

    public override double Value(double position) => position;

    public override IEnumerable<Mark> Marks(double start, double end) => RoundMarks(start, end);
}

/// <summary>Degrees, marked at fractions of a right angle.</summary>
internal sealed record AngleScale(string Label) : LinearScale(Label)
{
    public override IEnumerable<Mark> Marks(double start, double end) =>
        RoundMarks(start, end, (end - start) switch { < 45 => null, < 120 => 15, < 240 => 30, < 800 => 90, _ => null });
}

internal sealed record LogScale(string Label) : Scale(Label)
{
    public override double Position(double value) => Math.Log10(value);

    public override double Value(double position) => Math.Pow(10, position);

    public override IEnumerable<Mark> Marks(double start, double end)
    {
        double decades = end - start;
        int stride = (int)Math.Ceiling(decades / 7);
        return decades < 0.9 ? RoundMarks(start, end) :
            from power in Integers(start, end)
            from digit in Enumerable.Range(1, stride == 1 ? 9 : 1)
            let value = digit * Value(power)
            let labelled = digit == 1 ? power % stride == 0 : decades < 2 && digit is 2 or 5
            select new Mark(Position(value), !labelled ? null : decades < 2 ? Numerals.Of(value) : Numerals.Power(value));
    }
}

/// <summary>
/// asinh: logarithmic in both signs above <paramref name="Threshold"/>, a power of ten, and linear through zero.
/// </summary>
internal sealed record SignedLogScale(string Label, double Threshold) : Scale(Label)
{
    public override double Position(double value) => Math.Asinh(2 * value / Threshold) / Math.Log(10);

    public override double Value(double position) => Math.Sinh(position * Math.Log(10)) * Threshold / 2;

    public override IEnumerable<Mark> Marks(double start, double end)
    {
        int stride = (int)Math.Ceiling((end - start) / 13);
        return Integers(0, Math.Max(-start, end))
            .SelectMany(k => new[] { -1, 1 }, (k, sign) => (k, Value: sign * Threshold * Math.Pow(10, k)))
            .Select(mark => new Mark(Position(mark.Value), mark.k % stride == stride / 2 ? Numerals.Power(mark.Value) : null))
            .Append(new(0, "0"));
    }
}
