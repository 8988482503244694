using GpuBim.Geometry;
using GpuBim.Geometry.Distances;

namespace GpuBim.Plots.Gaps;

/// <summary>A gap that is too narrow to be seen in a picture of the whole scene.</summary>
/// <param name="Lower">The larger of the two bodies; null for the ground plane.</param>
/// <param name="Upper">The other body.</param>
/// <param name="Point">The point of the lower surface that is nearest to the upper one.</param>
/// <param name="Normal">The unit vector from there across the gap.</param>
/// <param name="Width">The distance between the surfaces.</param>
internal sealed record NarrowGap(int? Lower, int Upper, Vector3D Point, Vector3D Normal, double Width)
{
    /// <summary>A gap wider than this share of the smaller body's outer radius can be seen as it is.</summary>
    private const double Narrow = 0.25;

    /// <summary>A crowd is cut into too few tiles for a close view of one gap.</summary>
    private const int MaxBodies = 8;

    /// <summary>Returns the gap that is narrowest for the size of its bodies; null if none is narrow.</summary>
    public static NarrowGap? In(Scene scene)
    {
        if (scene.Bodies.Count > MaxBodies)
        {
            return null;
        }

        double Radius(int? body) => body is int index ? scene.Bodies[index].Shape.OuterRadius : double.PositiveInfinity;
        double Share(NarrowGap gap) => gap.Width / Math.Min(Radius(gap.Lower), Radius(gap.Upper));
        IEnumerable<NarrowGap> between =
            from pair in scene.ClosePairs()
            where scene.RelativeGap(pair.First, pair.Second) < Narrow
            select Radius(pair.First) >= Radius(pair.Second)
                ? Between(scene, pair.First, pair.Second)
                : Between(scene, pair.Second, pair.First);
        IEnumerable<NarrowGap> toPlane =
            from body in Enumerable.Range(0, scene.Bodies.Count)
            where scene.GroundPlane is double z && !Placement.Reaches(scene.Bodies[body], z)
            select ToPlane(scene, body);
        return between.Concat(toPlane).Where(gap => Share(gap) is > 0 and < Narrow).MinBy(Share);
    }

    private static NarrowGap Between(Scene scene, int lower, int upper)
    {
        PlacedShape below = scene.Bodies[lower].Placed;
        PlacedShape above = scene.Bodies[upper].Placed;
        if (below.Shape is Ellipsoid && above.Shape is Ellipsoid)
        {
            Gap gap = scene.GapBetween(lower, upper);
            return new(lower, upper, below.Farthest(gap.Normal), gap.Normal, gap.Width);
        }

        var approach = ClosestApproach.Exactly(below, above);
        return new(lower, upper, below.Nearest(approach.Point).Point, approach.Gap.Normal, approach.Gap.Width);
    }

    private static NarrowGap ToPlane(Scene scene, int body)
    {
        double level = scene.GroundPlane!.Value;
        Vector3D lowest = scene.Bodies[body].Placed.Farthest(-Vector3D.UnitZ);
        return new(Lower: null, body, lowest with { Z = level }, Vector3D.UnitZ, lowest.Z - level);
    }
}
