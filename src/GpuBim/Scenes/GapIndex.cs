using System.Collections.Concurrent;
using GpuBim.Geometry;
using GpuBim.Geometry.Distances;

namespace GpuBim;

/// <summary>What has been measured of where some bodies lie. Scenes that differ only in their charges share one.</summary>
/// <param name="bodies">The bodies.</param>
/// <param name="known">The gap of two bodies, if it is known to more digits than their centres can hold.</param>
internal sealed class GapIndex(IReadOnlyList<Conductor> bodies, Gap? known = null)
{
    private readonly ConcurrentDictionary<(int First, int Second), Gap> measured = new(concurrencyLevel: 1, capacity: 1);

    public Gap? Known => known;

    /// <summary>The boxes around the bodies' bounding balls.</summary>
    public BoundsTree Tree =>
        field ??= BoundsTree.Over([.. bodies.Select(body => Bounds.Of(body.Center).Widened(body.Shape.OuterRadius))]);

    /// <summary>Two ellipsoids are quick to measure, and so are not remembered.</summary>
    public Gap Between(int i, int j)
    {
        if (known is null && bodies[i].Shape is Ellipsoid && bodies[j].Shape is Ellipsoid)
        {
            return Gap.Between(bodies[i].Surface, bodies[j].Surface);
        }

        Gap gap = known ?? measured.GetOrAdd(
            (Math.Min(i, j), Math.Max(i, j)), pair => Proximity.Between(bodies[pair.First].Placed, bodies[pair.Second].Placed));
        return gap with { Normal = Math.Sign(j - i) * gap.Normal };
    }
}
