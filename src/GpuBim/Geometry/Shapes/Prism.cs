using GpuBim.Geometry;

namespace GpuBim;

/// <summary>A regular prism along z, with an edge on the side of positive x. With six sides it is an ice crystal.</summary>
/// <param name="sides">The number of its sides, from 3 to 100.</param>
/// <param name="radius">The distance from its axis to a corner, positive and finite.</param>
/// <param name="length">Its length, positive and finite.</param>
public sealed class Prism(int sides, double radius, double length) : Shape
{
    /// <summary>The number of sides.</summary>
    public int Sides { get; } = sides is >= 3 and <= 100
        ? sides
        : throw InvalidInputException.Because($"the prism has {sides} sides; give from 3 to 100, or use a cylinder.");

    /// <summary>The distance from the axis to a corner.</summary>
    public double Radius { get; } = Require.Positive(radius, "the radius");

    /// <summary>The length.</summary>
    public double Length { get; } = Require.Positive(length, "the length");

    /// <inheritdoc/>
    public override double OuterRadius => double.Hypot(Radius, Length / 2);

    internal override object Congruence => (nameof(Prism), Sides, Radius, Length);

    internal override bool HasEdges => true;

    internal override double InnerRadius => Math.Min(Radius * double.CosPi(1.0 / Sides), Length / 2);

    private protected override IEnumerable<Face> Cover()
    {
        Vector3D Corner(int k) => Radius * new Vector3D(double.CosPi(2.0 * k / Sides), double.SinPi(2.0 * k / Sides), 0);
        return Extrusion.Faces([.. Enumerable.Range(0, Sides).Select(Corner)], Length);
    }
}
