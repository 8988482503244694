using System.Collections;
using System.Globalization;
using System.Runtime.CompilerServices;

namespace GpuBim.Campaigns;

/// <summary>The values that a campaign gives one quantity: a number, a list such as <c>[4, 0.25]</c>, or a range.</summary>
[CollectionBuilder(typeof(Parameter), nameof(Of))]
public sealed class Parameter : IEnumerable<double>
{
    private readonly double[] listed;

    private Parameter(double[] listed, int count, Spacing spacing)
    {
        this.listed = listed;
        Count = count;
        Kind = spacing;
    }

    internal enum Spacing
    {
        Listed,
        Linear,
        Logarithmic,
    }

    /// <summary>The number of values.</summary>
    public int Count { get; }

    internal Spacing Kind { get; }

    /// <summary>The values that were given: all of a list, or the ends of a range.</summary>
    internal IReadOnlyList<double> Given => listed;

    /// <summary>A value. Inside a range it is rounded to 14 digits, so that 0.3 is 0.3 and a sphere is a sphere.</summary>
    public double this[int index] =>
        Kind == Spacing.Listed ? listed[index]
        : index == 0 ? listed[0]
        : index == Count - 1 ? listed[1]
        : (uint)index >= Count ? throw new ArgumentOutOfRangeException(nameof(index))
        : Rounded(Kind == Spacing.Linear
            ? Between(listed[0], listed[1], index)
            : Math.Pow(10, Between(Math.Log10(listed[0]), Math.Log10(listed[1]), index)));

    /// <summary>One value.</summary>
    public static implicit operator Parameter(double value) => Of(value);

    /// <summary>These values, in this order.</summary>
    /// <exception cref="InvalidInputException">There are none.</exception>
    public static Parameter Of(params ReadOnlySpan<double> values) => values.IsEmpty
        ? throw new InvalidInputException("the list is empty; give at least one value.")
        : new([.. values], values.Length, Spacing.Listed);

    /// <summary>So many values in equal steps, both ends included.</summary>
    /// <exception cref="InvalidInputException">The range is empty or reversed.</exception>
    public static Parameter Linear(double from, double to, int count) => Range(from, to, count, Spacing.Linear);

    /// <summary>So many values in equal ratios, both ends included.</summary>
    /// <exception cref="InvalidInputException">The range is empty or reversed, or reaches zero.</exception>
    public static Parameter Logarithmic(double from, double to, int count) => from > 0 && to > 0
        ? Range(from, to, count, Spacing.Logarithmic)
        : throw InvalidInputException.Because(
            $"a log range cannot reach or pass zero, as {from:g} to {to:g} does; give positive ends.");

    /// <inheritdoc/>
    public IEnumerator<double> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private static Parameter Range(double from, double to, int count, Spacing spacing)
    {
        FormattableString? refusal = (Require.Finite(to, "the end") - Require.Finite(from, "the start"), count) switch
        {
            (_, < 1) => $"the range is empty, with a count of {count}; give a count of 2 or more.",
            ( < 0, _) => $"the range from {from:g} to {to:g} is reversed; swap its ends.",
            (0, > 1) => $"the range from {from:g} to {to:g} is empty; give different ends, or the one value.",
            ( > 0, 1) => $"one value cannot reach from {from:g} to {to:g}; give a count of 2 or more.",
            _ => (FormattableString?)null,
        };
        return refusal is null ? new([from, to], count, spacing) : throw InvalidInputException.Because(refusal);
    }

    private static double Rounded(double value) =>
        double.Parse(value.ToString("G14", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>What is left where the two ends cancel is rounding, and stands for zero.</summary>
    private double Between(double from, double to, int index)
    {
        double sum = from * (Count - 1 - index) + to * index;
        return Math.Abs(sum) < 1e-15 * Math.Abs(to * index) ? 0 : sum / (Count - 1);
    }
}
