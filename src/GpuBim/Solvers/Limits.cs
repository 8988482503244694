using static System.FormattableString;

namespace GpuBim.Solvers;

/// <summary>The limits for one kind of body.</summary>
/// <param name="MinGap">The narrowest gap, over the half-thickness of the thinner of its two bodies.</param>
/// <param name="MaxAspect">The greatest ratio of a body's outer radius to its half-thickness.</param>
internal readonly record struct ShapeLimits(double MinGap, double MaxAspect);

/// <summary>
/// The scenes that a discretisation has been tested on. Each body and each gap is held to the limits of its own kind.
/// </summary>
internal sealed class Limits(ShapeLimits ofEllipsoids, ShapeLimits ofOthers)
{
    /// <summary>
    /// The greatest ratio of the scene's extent to a half-thickness, beyond which positions keep under six digits.
    /// </summary>
    private const double MaxSpread = 1e10;

    /// <summary>A value that is at a limit, up to this share for its rounding, is within it.</summary>
    private const double Leeway = 1e-9;

    /// <summary>Which limit a scene passes, or null if none.</summary>
    public string? PassedBy(Scene scene)
    {
        double extent = scene.Bodies.Max(body => (body.Center - scene.Bodies[0].Center).Length + body.Shape.OuterRadius);

        // Among other shapes an ellipsoid may be as slender as those, since it then takes the single layer.
        double maxAspect = (scene.HasOnlyEllipsoids ? ofEllipsoids : ofOthers).MaxAspect;
        foreach ((int i, Conductor body) in scene.Bodies.Index())
        {
            Shape shape = body.Shape;
            if (shape.OuterRadius > maxAspect * shape.InnerRadius * (1 + Leeway))
            {
                string lengths = shape is Ellipsoid ? "semi-axes" : "length and thickness";
                return Invariant($"the {lengths} of {scene.Describe(i)} differ by more than its limit, a factor of {maxAspect}");
            }

            if (extent > MaxSpread * shape.InnerRadius)
            {
                return Invariant(
                    $"the scene is larger than {scene.Describe(i)} by more than its limit, a factor of {MaxSpread:0e0}");
            }
        }

        foreach ((int i, int j) in scene.ClosePairs())
        {
            Shape first = scene.Bodies[i].Shape;
            Shape second = scene.Bodies[j].Shape;
            double share = (first is Ellipsoid && second is Ellipsoid ? ofEllipsoids : ofOthers).MinGap;
            double limit = share * Math.Min(first.InnerRadius, second.InnerRadius);
            if (scene.LeastGap(i, j) < limit && scene.GapBetween(i, j).Width + scene.GapRounding(i, j) < limit * (1 - Leeway))
            {
                return scene.DescribeGap(i, j)
                    + Invariant($" is below its limit of {limit:0.#e0} ({share:0e0} of the shortest semi-axis)");
            }
        }

        return null;
    }
}
