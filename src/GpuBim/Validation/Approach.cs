using GpuBim.Geometry;
using GpuBim.Geometry.Distances;

namespace GpuBim.Validation;

/// <summary>
/// Slides one body towards another until they are a given gap apart. Whatever meets first makes the contact, so corners, edges,
/// flat faces and curved sides all occur against each other.
/// </summary>
internal static class Approach
{
    /// <summary>The gap that is reached is wider than the one that is wanted by at most this share.</summary>
    public const double Slack = 0.01;

    /// <summary>A gap is measured to about three digits, so one step may safely narrow it by two.</summary>
    private const double MaxNarrowing = 100;

    /// <summary>If the gap closes by less than this share of a step, the bodies are passing each other, as in a torus.</summary>
    private const double MinClosingRate = 0.05;

    /// <summary>Convex bodies need about five steps to reach the narrowest gap.</summary>
    private const int MaxSteps = 12;

    /// <summary>Places a body at a gap from a fixed one, by Newton's method on the distance between their centres.</summary>
    /// <param name="anchor">The fixed body.</param>
    /// <param name="body">The body to place; its centre is not used.</param>
    /// <param name="direction">The unit vector from the fixed centre to the new one.</param>
    /// <param name="gap">The distance that is wanted between the surfaces.</param>
    /// <returns>The body in its place, or null if the gap was not reached along that direction.</returns>
    public static PlacedShape? ToGap(PlacedShape anchor, PlacedShape body, Vector3D direction, double gap)
    {
        double target = (1 + Slack / 2) * gap;
        double distance = Reach(anchor, direction) + Reach(body, -direction) + target;
        for (int step = 0; step < MaxSteps; step++)
        {
            PlacedShape placed = body with { Center = anchor.Center + distance * direction };
            Gap measured = Measure(anchor, placed);
            if (measured.Width >= gap && measured.Width <= (1 + Slack) * gap)
            {
                return placed;
            }

            double closingRate = measured.Normal.Dot(direction);
            if (measured.Width <= 0 || closingRate < MinClosingRate)
            {
                return null;
            }

            double next = Math.Max(target, measured.Width / MaxNarrowing);
            distance -= (measured.Width - next) / closingRate;
        }

        return null;
    }

    /// <summary>Returns how far a body extends from its centre along a unit vector.</summary>
    public static double Reach(PlacedShape body, Vector3D direction) => (body.Farthest(direction) - body.Center).Dot(direction);

    /// <summary>Measures the gap as a scene does, so that the solver sees the same width.</summary>
    private static Gap Measure(PlacedShape first, PlacedShape second)
    {
        static Conductor AsConductor(PlacedShape body) => new(body.Shape, body.Center, body.Orientation);
        return GapIndex.Of([AsConductor(first), AsConductor(second)]).Between(0, 1);
    }
}
