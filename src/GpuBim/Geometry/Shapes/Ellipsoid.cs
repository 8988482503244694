using GpuBim.Geometry;
using GpuBim.Geometry.Distances;

namespace GpuBim;

/// <summary>An ellipsoid with its semi-axes along x, y and z.</summary>
public class Ellipsoid : Shape
{
    /// <summary>
    /// Creates the ellipsoid with semi-axes <paramref name="x"/>, <paramref name="y"/> and <paramref name="z"/>.
    /// </summary>
    /// <exception cref="InvalidInputException">A semi-axis is not positive and finite.</exception>
    public Ellipsoid(double x, double y, double z) =>
        SemiAxes = new(
            Require.Positive(x, "a semi-axis"), Require.Positive(y, "a semi-axis"), Require.Positive(z, "a semi-axis"));

    /// <summary>The semi-axes along x, y and z.</summary>
    public Vector3D SemiAxes { get; }

    /// <inheritdoc/>
    public sealed override double OuterRadius => Math.Max(SemiAxes.X, Math.Max(SemiAxes.Y, SemiAxes.Z));

    internal bool IsSphere => InnerRadius == OuterRadius;

    internal override object Congruence => (nameof(Ellipsoid), SemiAxes);

    internal override double InnerRadius => Math.Min(SemiAxes.X, Math.Min(SemiAxes.Y, SemiAxes.Z));

    internal override IReadOnlyList<Arc>? Meridian => SemiAxes.X == SemiAxes.Y ? Halves(SemiAxes.X, SemiAxes.Z) : null;

    internal override Vector3D WithoutSpin(Vector3D torque)
    {
        (double x, double y, double z) = SemiAxes;
        return torque.Times(new(y == z ? 0 : 1, z == x ? 0 : 1, x == y ? 0 : 1));
    }

    private protected override Locator OneSidedLocator() => new EllipsoidLocator(SemiAxes);

    private protected override IEnumerable<Face> Cover() =>
        from arc in Halves(1, 1)
        from face in arc.Revolve()
        select face with { At = (u, v) => face.At(u, v).Times(SemiAxes) };

    internal static Arc[] Halves(double r, double z) => Arc.AndImages(Arc.Quarter(default, Arc.Point(0, z), Arc.Point(r, 0)));
}
