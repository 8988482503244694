using GpuBim.Geometry;
using GpuBim.Geometry.Distances;

namespace GpuBim;

/// <summary>Refuses bodies that do not lie clear of each other and of the ground plane.</summary>
internal static class Placement
{
    /// <summary>A gap below this fraction of the coordinates cannot be told from contact in double precision.</summary>
    private const double Touching = 1e-15;

    /// <summary>The same for shapes whose points take more arithmetic than an ellipsoid's.</summary>
    private const double TouchingFaces = 1e-14;

    public static void RequireApart(Scene scene)
    {
        static Bounds Around(Conductor body) =>
            Bounds.Of(body.Center).Widened(body.Shape.OuterRadius + 2 * TouchingFaces * Extent(body));

        BoundsTree.Over([.. scene.Bodies.Select(Around)])
            .ForMeetingPairs((i, j) => RequireApart(scene, Math.Min(i, j), Math.Max(i, j)));
    }

    public static void RequireAbove(Scene scene, double groundPlane)
    {
        foreach ((int i, Conductor body) in scene.Bodies.Index())
        {
            double least = body.Shape is Ellipsoid ? 0 : TouchingFaces * Extent(body);
            bool isExact = body.Shape is Ellipsoid && body.Beside?.GroundPlane == groundPlane;
            if (isExact || body.Center.Z - body.Shape.OuterRadius - groundPlane > 2 * TouchingFaces * Extent(body))
            {
                continue;
            }

            double lowest = body.Shape is Ellipsoid
                ? body.Center.Z + body.Surface.Support(-Vector3D.UnitZ).Z
                : body.Placed.Farthest(-Vector3D.UnitZ).Z;
            if (lowest - groundPlane <= least)
            {
                double shown = lowest - groundPlane < -least ? lowest : groundPlane;
                throw InvalidInputException.Because(
                    $"{scene.Describe(i)} reaches down to z = {shown:G6}, not above the ground plane; raise it.", (i, i));
            }
        }
    }

    /// <summary>
    /// Lifts a lone body clear of the ground plane, or draws a pair that touches or overlaps apart along its line of centres.
    /// </summary>
    public static Conductor[] Parted(Conductor[] bodies, double? groundPlane)
    {
        if (bodies is [Conductor lone] && groundPlane is double z)
        {
            return [lone.With(Beside.AboveGround(z, lone.Shape.InnerRadius))];
        }

        if (bodies is [{ Beside: null } first, { Beside: null } second]
            && first.Center != second.Center
            && Proximity.Between(first.Placed, second.Placed).Width <= TouchingFaces * (Extent(first) + Extent(second)))
        {
            return [first, second.With(Beside.AtGap(first, second.Center - first.Center, second.Shape.InnerRadius))];
        }

        return bodies;
    }

    private static double Extent(Conductor body) => body.Center.Length + body.Shape.OuterRadius;

    private static void RequireApart(Scene scene, int i, int j)
    {
        bool areEllipsoids = scene.Bodies[i].Shape is Ellipsoid && scene.Bodies[j].Shape is Ellipsoid;
        double least = (areEllipsoids ? Touching : TouchingFaces) * scene.Extent(i, j);
        if (scene.Gaps.IsExact(i, j)
            || scene.LeastGap(i, j) > least
            || Proximity.FindsSlab(scene.Bodies[i].Placed, scene.Bodies[j].Placed, 2 * least))
        {
            return;
        }

        FormattableString? fault = areEllipsoids ? EllipsoidFault(scene, i, j, least) : Fault(scene, i, j, least);
        if (fault is not null)
        {
            throw InvalidInputException.Because(fault, (i, j));
        }
    }

    private static FormattableString? EllipsoidFault(Scene scene, int i, int j, double least)
    {
        double width = scene.GapBetween(i, j).Width;
        if (width < -least)
        {
            string nesting = Nesting(scene, i, j, least) is string inside ? $" ({inside})" : "";
            return $"{Both(scene, i, j)} overlap by a depth of {-width:G6}{nesting}; move them apart by more than that.";
        }

        if (!(width > least))
        {
            string both = Both(scene, i, j);
            return $"{both} touch (depth 0, to within the rounding of their coordinates, {least:0.0e0}); move them apart.";
        }

        return null;
    }

    private static FormattableString? Fault(Scene scene, int i, int j, double least)
    {
        PlacedShape a = scene.Bodies[i].Placed;
        PlacedShape b = scene.Bodies[j].Placed;
        ClosestApproach approach = ClosestApproach.Of(a, b, within: 2 * least);
        if (approach.Gap.Width > least)
        {
            return null;
        }

        if (Nesting(scene, i, j, least) is string inside)
        {
            return $"{inside}, as at {approach.Point.Rounded(least)}; move it out, since the field does not reach it there.";
        }

        if (Overlap.Find(a, b, approach.Point, least) is Vector3D shared)
        {
            return $"{Both(scene, i, j)} overlap: both hold the point {shared.Rounded(least)}; move them apart.";
        }

        return $"{Both(scene, i, j)} touch at {approach.Point.Rounded(least)}, to within {least:0.0e0}; move them apart.";
    }

    private static string? Nesting(Scene scene, int i, int j, double least)
    {
        string? Inside(int inner, int outer) => Overlap.IsInside(scene.Bodies[inner].Placed, scene.Bodies[outer].Placed, least)
            ? $"{scene.Describe(inner)} lies inside {scene.Describe(outer)}"
            : null;
        return Inside(i, j) ?? Inside(j, i);
    }

    private static string Both(Scene scene, int i, int j) => $"{scene.Describe(i)} and {scene.Describe(j)}";
}
