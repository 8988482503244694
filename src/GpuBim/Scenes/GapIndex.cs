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

    public Gap Between(int i, int j)
    {
        Gap gap = known ?? measured.GetOrAdd((Math.Min(i, j), Math.Max(i, j)), Measure);
        return gap with { Normal = Math.Sign(j - i) * gap.Normal };
    }

    private Gap Measure((int First, int Second) pair)
    {
        Conductor first = bodies[pair.First];
        Conductor second = bodies[pair.Second];
        return first.Shape is Ellipsoid && second.Shape is Ellipsoid
            ? Gap.Between(first.Surface, second.Surface)
            : Proximity.Between(first.Placed, second.Placed);
    }
}
