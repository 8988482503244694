using GpuBim.Geometry;

namespace GpuBim.Discretization;

/// <summary>
/// The point of a body from which its nearby patches are measured: c + A × pole, held as the unevaluated sum Base + Shift.
/// The anchors on the two sides of a gap share a base, so their difference is the gap to full relative precision.
/// </summary>
internal sealed record Anchor(int Body, PlacedEllipsoid Surface, Vector3D Pole, Vector3D Base, Vector3D Shift)
{
    public static Anchor At(int body, PlacedEllipsoid surface, Vector3D pole) =>
        new(body, surface, pole, surface.Center, surface.Map(pole));

    /// <summary>The vector to this anchor from another.</summary>
    public Vector3D From(Anchor other) =>
        Body == other.Body ? Surface.Map(Pole - other.Pole) : Base - other.Base + (Shift - other.Shift);
}
