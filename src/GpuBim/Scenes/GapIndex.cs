using System.Collections.Concurrent;
using GpuBim.Geometry;
using GpuBim.Geometry.Distances;

namespace GpuBim;

/// <summary>What is known of where some bodies lie. Scenes that differ only in their charges share one.</summary>
/// <param name="bodies">The bodies.</param>
/// <param name="given">
/// The gaps by which bodies were placed, which their centres hold to fewer digits. The lower index comes first, and the normal
/// points away from that body.
/// </param>
internal sealed class GapIndex(IReadOnlyList<Conductor> bodies, Dictionary<(int First, int Second), Gap> given)
{
    private readonly ConcurrentDictionary<(int First, int Second), Gap> measured = new(concurrencyLevel: 1, capacity: 1);

    /// <summary>The boxes around the bodies' bounding balls.</summary>
    public BoundsTree Tree =>
        field ??= BoundsTree.Over([.. bodies.Select(body => Bounds.Of(body.Center).Widened(body.Shape.OuterRadius))]);

    /// <summary>Returns the index of some bodies, with the gap of each that is placed beside another of them.</summary>
    public static GapIndex Of(IReadOnlyList<Conductor> bodies)
    {
        Dictionary<(int, int), Gap> given = [];
        foreach ((int body, int neighbour) in Conductor.NeighboursIn(bodies))
        {
            given[Ordered(neighbour, body)] = Turned(bodies[body].GivenGap, neighbour, body);
        }

        return new(bodies, given);
    }

    /// <summary>Returns the index of these bodies followed by their images in a ground plane.</summary>
    public GapIndex WithImages(IReadOnlyList<Conductor> all, double groundPlane)
    {
        int count = bodies.Count;
        var gaps = new Dictionary<(int, int), Gap>(given);
        foreach (((int first, int second), Gap gap) in given)
        {
            gaps[(first + count, second + count)] = gap with { Normal = gap.Normal with { Z = -gap.Normal.Z } };
        }

        foreach (int body in Enumerable.Range(0, count).Where(body => bodies[body].Beside?.GroundPlane == groundPlane))
        {
            gaps[(body, body + count)] = new(2 * bodies[body].GivenGap.Width, -Vector3D.UnitZ);
        }

        return new(all, gaps);
    }

    /// <summary>
    /// Tells whether a gap keeps all its digits in a solve. It must be given, and lie between ellipsoids, whose meshes are laid
    /// from the gap itself; those of other shapes are laid from the centres.
    /// </summary>
    public bool IsExact(int i, int j) => given.ContainsKey(Ordered(i, j)) && AreEllipsoids(i, j);

    public Gap Between(int i, int j) =>
        Turned(given.TryGetValue(Ordered(i, j), out Gap gap) ? gap : measured.GetOrAdd(Ordered(i, j), Measure), i, j);

    private static (int, int) Ordered(int i, int j) => (Math.Min(i, j), Math.Max(i, j));

    /// <summary>Reverses the normal if i and j are in falling order.</summary>
    private static Gap Turned(Gap gap, int i, int j) => gap with { Normal = Math.Sign(j - i) * gap.Normal };

    private bool AreEllipsoids(int i, int j) => bodies[i].Shape is Ellipsoid && bodies[j].Shape is Ellipsoid;

    private Gap Measure((int First, int Second) pair) => AreEllipsoids(pair.First, pair.Second)
        ? Gap.Between(bodies[pair.First].Surface, bodies[pair.Second].Surface)
        : Proximity.Between(bodies[pair.First].Placed, bodies[pair.Second].Placed);
}
