using GpuBim.Numerics;

namespace GpuBim.Discretization;

/// <summary>One of a patch's two parameters.</summary>
internal enum Parameter
{
    U,
    V,
}

/// <summary>Relates the two parameters.</summary>
internal static class Parameters
{
    public static Parameter Other(this Parameter parameter) => parameter == Parameter.U ? Parameter.V : Parameter.U;
}

/// <summary>A rectangle in a patch's parameters.</summary>
internal readonly record struct Rectangle(Interval U, Interval V)
{
    public static Rectangle Whole => new(Interval.Whole, Interval.Whole);

    public Interval this[Parameter parameter] => parameter == Parameter.U ? U : V;

    public Rectangle[] Halves(Parameter parameter) => Cut(parameter, this[parameter].Middle);

    /// <summary>The two sides of the line on which a parameter has a value.</summary>
    public Rectangle[] Cut(Parameter parameter, double at) => parameter == Parameter.U
        ? [new(U with { End = at }, V), new(U with { Start = at }, V)]
        : [new(U, V with { End = at }), new(U, V with { Start = at })];
}
