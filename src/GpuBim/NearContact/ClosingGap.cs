using GpuBim.Geometry;
using GpuBim.Geometry.Distances;

namespace GpuBim.NearContact;

/// <summary>
/// The one gap of a scene on a <see cref="ContactPath"/>: that of its two bodies, or of its one body and the plane.
/// </summary>
internal static class ClosingGap
{
    /// <summary>Returns the gap, with its normal out of one of the bodies.</summary>
    public static Gap Of(Scene scene, int body = 0) =>
        scene.GroundPlane is null ? scene.GapBetween(body, 1 - body) : new(scene.Bodies[0].GivenGap.Width, -Vector3D.UnitZ);

    /// <summary>Returns a point on the line across the gap where it is narrowest.</summary>
    public static Vector3D Point(Scene scene) => scene.GroundPlane is null
        ? ClosestApproach.Exactly(scene.Bodies[0].Placed, scene.Bodies[1].Placed).Point
        : scene.Bodies[0].Placed.Farthest(-Vector3D.UnitZ);

    /// <summary>Returns the vector to that line from the centre of a body.</summary>
    public static Vector3D Arm(Scene scene, int body) => scene.Bodies[body].Shape is Ellipsoid
        ? scene.Bodies[body].Surface.Support(Of(scene, body).Normal)
        : Point(scene) - scene.Bodies[body].Center;
}
