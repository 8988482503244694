using GpuBim.Geometry;

namespace GpuBim;

/// <summary>A circular cylinder along z with flat ends.</summary>
/// <param name="radius">Its radius, positive and finite.</param>
/// <param name="length">Its length, positive and finite.</param>
public sealed class Cylinder(double radius, double length) : Shape
{
    /// <summary>The radius.</summary>
    public double Radius { get; } = Require.Positive(radius, "the radius");

    /// <summary>The length.</summary>
    public double Length { get; } = Require.Positive(length, "the length");

    /// <inheritdoc/>
    public override double OuterRadius => double.Hypot(Radius, Length / 2);

    internal override object Congruence => (nameof(Cylinder), Radius, Length);

    internal override bool HasEdges => true;

    internal override double InnerRadius => Math.Min(Radius, Length / 2);

    internal override IReadOnlyList<Arc> Meridian
    {
        get
        {
            (Vector3D rim, Vector3D halfway) = (Arc.Point(Radius, Length / 2), Arc.Point(Radius / 2, Length / 2));
            return Arc.AndImages(
                Arc.Line(Arc.Point(0, Length / 2), halfway, clockwise: true),
                Arc.Line(rim, halfway, clockwise: false) with { Turn = Math.PI / 2 },
                Arc.Line(rim, Arc.Point(Radius, 0), clockwise: true) with { Turn = Math.PI / 2 });
        }
    }
}
