using GpuBim.Geometry;

namespace GpuBim;

/// <summary>A cylinder along z with a hemisphere at each end.</summary>
/// <param name="radius">Its radius, positive and finite.</param>
/// <param name="length">The length of its straight part, positive and finite.</param>
public sealed class Capsule(double radius, double length) : Shape
{
    /// <summary>The radius.</summary>
    public double Radius { get; } = Require.Positive(radius, "the radius");

    /// <summary>The length of the straight part.</summary>
    public double Length { get; } = Require.Positive(length, "the length");

    /// <inheritdoc/>
    public override double OuterRadius => Length / 2 + Radius;

    internal override object Congruence => (nameof(Capsule), Radius, Length);

    internal override double InnerRadius => Radius;

    internal override IReadOnlyList<Arc> Meridian => Arc.AndImages(
        Arc.Quarter(Arc.Point(0, Length / 2), Arc.Point(0, Radius), Arc.Point(Radius, 0)) with { EndTurn = Turns.Seam },
        Arc.Line(Arc.Point(Radius, Length / 2), Arc.Point(Radius, 0), clockwise: true) with { Turn = Turns.Seam });
}
