using static System.FormattableString;

namespace GpuBim.Solvers;

/// <summary>The scenes that the integral equation is solved for.</summary>
internal static class Limits
{
    /// <summary>The greatest ratio of the scene's extent to a semi-axis.</summary>
    private const double MostSpread = 1e10;

    /// <summary>
    /// Which limit a scene passes, or null if none. The narrowest gap is a fraction of the shortest semi-axis of its two bodies,
    /// and the aspect is the ratio of two semi-axes of one body.
    /// </summary>
    public static string? Passed(Scene scene, double narrowestGap, double mostAspect)
    {
        double extent = scene.Bodies.Max(body => (body.Center - scene.Bodies[0].Center).Length + body.Shape.OuterRadius);
        foreach ((int i, Conductor body) in scene.Bodies.Index())
        {
            Shape shape = body.Shape;
            if (shape.OuterRadius > mostAspect * shape.InnerRadius * (1 + 1e-9))
            {
                string lengths = shape is Ellipsoid ? "semi-axes" : "length and thickness";
                return Invariant($"the {lengths} of {scene.Describe(i)} differ by more than its limit, a factor of {mostAspect}");
            }

            if (extent > MostSpread * shape.InnerRadius)
            {
                return Invariant(
                    $"the scene is larger than {scene.Describe(i)} by more than its limit, a factor of {MostSpread:0e0}");
            }
        }

        foreach ((int i, int j) in scene.ClosePairs())
        {
            double shortest = Math.Min(scene.Bodies[i].Shape.InnerRadius, scene.Bodies[j].Shape.InnerRadius);
            double limit = narrowestGap * shortest;
            if (scene.GapBetween(i, j).Width + scene.GapRounding(i, j) < limit * (1 - 1e-9))
            {
                return scene.DescribeGap(i, j)
                    + Invariant($" is below its limit of {limit:0.#e0} ({narrowestGap:0e0} of the shortest semi-axis)");
            }
        }

        return null;
    }
}
