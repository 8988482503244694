using GpuBim.Geometry;

namespace GpuBim.Discretization.Polar;

/// <summary>
/// The point c + A × pole of an ellipsoid. The anchors on the two sides of a gap share a base, so their difference is the gap to
/// full relative precision.
/// </summary>
internal sealed record PoleAnchor(int Body, PlacedEllipsoid Surface, Vector3D Pole, Vector3D Base, Vector3D Shift)
    : Anchor(Body, Base, Shift)
{
    public static PoleAnchor At(int body, PlacedEllipsoid surface, Vector3D pole) =>
        new(body, surface, pole, surface.Center, surface.Map(pole));

    public override Vector3D From(Anchor other) =>
        Body == other.Body ? Surface.Map(Pole - ((PoleAnchor)other).Pole) : base.From(other);
}
