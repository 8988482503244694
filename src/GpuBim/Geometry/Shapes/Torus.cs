using GpuBim.Geometry;

namespace GpuBim;

/// <summary>A ring about z with a circular section.</summary>
public sealed class Torus : Shape
{
    /// <summary>Creates the ring.</summary>
    /// <param name="majorRadius">The distance from the axis to the middle of the tube.</param>
    /// <param name="minorRadius">The radius of the tube.</param>
    /// <exception cref="InvalidInputException">A radius is not positive and finite, or the ring has no hole.</exception>
    public Torus(double majorRadius, double minorRadius)
    {
        MajorRadius = Require.Positive(majorRadius, "the major radius");
        MinorRadius = Require.Positive(minorRadius, "the minor radius");
        if (minorRadius >= majorRadius)
        {
            throw InvalidInputException.Because(
                $"a torus of major radius {majorRadius} and minor radius {minorRadius} cuts itself; make the minor the smaller.");
        }
    }

    /// <summary>The distance from the axis to the middle of the tube.</summary>
    public double MajorRadius { get; }

    /// <summary>The radius of the tube.</summary>
    public double MinorRadius { get; }

    /// <inheritdoc/>
    public override double OuterRadius => MajorRadius + MinorRadius;

    internal override object Congruence => (nameof(Torus), MajorRadius, MinorRadius);

    internal override double InnerRadius => MinorRadius;

    internal override IReadOnlyList<Arc> Meridian => Arc.AndImages(Quarter(MinorRadius), Quarter(-MinorRadius));

    private Arc Quarter(double outward) =>
        Arc.Quarter(Arc.Point(MajorRadius, 0), Arc.Point(outward, 0), Arc.Point(0, MinorRadius));
}
