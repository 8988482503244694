using GpuBim.Geometry;
using GpuBim.Geometry.Distances;

namespace GpuBim.Validation;

/// <summary>Draws the probes of a random scene. All lie outside the bodies and above the ground plane.</summary>
internal static class RandomProbes
{
    private const int MaxProbes = 5;

    /// <summary>
    /// A probe just off a surface is from the first to the second of these heights above it, and a near one from the second to
    /// the third, in half-thicknesses. The lowest is still too high to count as lying on an edge, where the field is infinite.
    /// </summary>
    private const double MinHeight = 1e-5, NearHeight = 1e-2, MaxNearHeight = 3;

    /// <summary>A far probe is between these multiples of the scene's radius from the origin.</summary>
    private const double MinFarDistance = 2, MaxFarDistance = 1e3;

    /// <summary>
    /// Rounding moves a probe by up to 1e-14 of its coordinates, which over its height is an error of a field that is promised to
    /// 100 times the tolerance. A height of this share of the coordinates, over the tolerance, uses a tenth of that.
    /// </summary>
    private const double CoordinateRounding = 1e-15;

    /// <summary>Draws probes that are far, near and just off a surface, with each kind equally likely.</summary>
    public static Vector3D[] Draw(SplitMix random, RandomLayout layout, double tightestTolerance)
    {
        int count = random.Integer(1, MaxProbes);
        List<Vector3D> probes = [];
        while (probes.Count < count)
        {
            Vector3D probe = random.Integer(1, 3) switch
            {
                1 => DrawAboveASurface(random, layout, MinHeight, NearHeight),
                2 => DrawAboveASurface(random, layout, NearHeight, MaxNearHeight),
                _ => DrawFar(random, layout),
            };
            if (IsInTheOpen(probe, layout, tightestTolerance))
            {
                probes.Add(probe);
            }
        }

        return [.. probes];
    }

    private static Vector3D DrawAboveASurface(SplitMix random, RandomLayout layout, double minHeight, double maxHeight)
    {
        // From within the bounding ball, the nearest point is mostly on a face and sometimes on an edge.
        PlacedShape body = random.Pick(layout.Bodies);
        Vector3D inBall = body.Center + random.Uniform(0, body.Shape.OuterRadius) * random.Direction();
        NearestPoint foot = body.Nearest(inBall);
        double height = random.LogUniform(minHeight, maxHeight) * body.Shape.InnerRadius;
        return foot.Point + height * foot.Normal;
    }

    private static Vector3D DrawFar(SplitMix random, RandomLayout layout)
    {
        double sceneRadius = layout.Bodies.Max(body => body.Center.Length + body.Shape.OuterRadius);
        return random.LogUniform(MinFarDistance, MaxFarDistance) * sceneRadius * random.Direction();
    }

    private static bool IsInTheOpen(Vector3D probe, RandomLayout layout, double tightestTolerance)
    {
        bool IsOutside(PlacedShape body)
        {
            double coordinates = body.Center.Length + body.Shape.OuterRadius;
            double minHeight = Math.Max(MinHeight * body.Shape.InnerRadius, CoordinateRounding * coordinates / tightestTolerance);
            return body.Nearest(probe).Distance >= minHeight;
        }

        bool isAbovePlane = layout.GroundPlane is not double z || probe.Z > z;
        return isAbovePlane && layout.Bodies.All(IsOutside);
    }
}
