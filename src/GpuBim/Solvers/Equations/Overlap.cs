using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using GpuBim.Discretization;
using GpuBim.Geometry.Distances;

namespace GpuBim.Solvers.Equations;

/// <summary>
/// Finds the nodes around a cluster that are most strongly coupled to it. A solve on the cluster alone piles charge up along its
/// cut, as on the edge of a plate. With those nodes added, that happens outside the cluster, where the result is thrown away.
/// </summary>
internal sealed class Overlap
{
    /// <summary>Nodes are looked for within this many widths of a node of the cluster.</summary>
    private const double Reach = 3;

    private readonly Mesh mesh;
    private readonly int[] nodes;
    private readonly Vector3D[] positions;
    private readonly double[] widths;

    /// <summary>The tree is over the elements, and this is the place of the first node of each, and then the end.</summary>
    private readonly int[] firstPlaces;

    private readonly BoundsTree tree;

    /// <summary>Prepares for clusters among the nodes of some elements, which are ascending.</summary>
    public Overlap(Mesh mesh, int[] nodes)
    {
        this.mesh = mesh;
        this.nodes = nodes;
        positions =
            Array.ConvertAll(nodes, node => mesh.Scene.Bodies[mesh.Elements[mesh.ElementAt(node)].Body].Center + mesh[node].Arm);
        widths = Array.ConvertAll(nodes, node => Math.Sqrt(mesh[node].Area));
        bool StartsElement(int place) => mesh.FirstNodes[mesh.ElementAt(nodes[place])] == nodes[place];
        firstPlaces = [.. Enumerable.Range(0, nodes.Length).Where(StartsElement), nodes.Length];
        Bounds BoxOf(int first, int end) => Bounds.Around(positions.AsSpan(first..end));
        tree = BoundsTree.Over([.. firstPlaces.Zip(firstPlaces[1..], BoxOf)]);
    }

    /// <summary>At most about so many nodes around a cluster. Both are given by their places among the nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] Around(int[] cluster, int count)
    {
        HashSet<int> inside = [.. cluster];
        Bounds reach = cluster.Select(i => Bounds.Of(positions[i]).Widened(Reach * widths[i])).Aggregate((a, b) => a.With(b));
        NodeLanes[] lanes = InLanes(cluster);
        var found = new List<int>();
        var opposites = new List<double>();
        foreach (int element in tree.Within(reach.Middle, reach.Size.Length / 2))
        {
            for (int j = firstPlaces[element]; j < firstPlaces[element + 1]; j++)
            {
                bool isCandidate = reach.Meets(Bounds.Of(positions[j])) && !inside.Contains(j);
                double most = isCandidate ? Strongest(lanes, positions[j]) : 0;
                if (most > 0)
                {
                    found.Add(j);
                    opposites.Add(-most * widths[j]);
                }
            }
        }

        // The opposites of the couplings ascend from the strongest.
        CollectionsMarshal.AsSpan(opposites).Sort(CollectionsMarshal.AsSpan(found));
        int[] strongest = [.. found.Take(count)];
        return [.. strongest.Union(strongest.Select(Facing).Where(other => other >= 0 && !inside.Contains(other)))];
    }

    /// <summary>
    /// Two nodes of widths a and b at a distance d are coupled by √(ab)/d, relative to their own potentials. This returns the
    /// largest a/d² of the nodes that have a point within reach, or 0 if none has.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Strongest(NodeLanes[] cluster, Vector3D point)
    {
        Vector256<double> px = Vector256.Create(point.X), py = Vector256.Create(point.Y), pz = Vector256.Create(point.Z);
        Vector256<double> most = default;
        foreach (ref readonly NodeLanes some in cluster.AsSpan())
        {
            Vector256<double> x = some.X - px, y = some.Y - py, z = some.Z - pz;
            Vector256<double> square = x * x + y * y + z * z;
            Vector256<double> isWithin = Vector256.LessThanOrEqual(square, Reach * Reach * some.Width * some.Width);
            most = Vector256.MaxNative(most, isWithin & (some.Width / square));
        }

        return Math.Max(Math.Max(most[0], most[1]), Math.Max(most[2], most[3]));
    }

    /// <summary>Puts the nodes of a cluster side by side. Lanes that are left over repeat some of them.</summary>
    private NodeLanes[] InLanes(int[] cluster)
    {
        NodeLanes Of(int[] some)
        {
            Vector256<double> Row(Func<int, double> value) =>
                Vector256.Create(value(some[0]), value(some[1 % some.Length]), value(some[2 % some.Length]), value(some[^1]));
            return new(Row(i => positions[i].X), Row(i => positions[i].Y), Row(i => positions[i].Z), Row(i => widths[i]));
        }

        return [.. cluster.Chunk(Vector256<double>.Count).Select(Of)];
    }

    /// <summary>The place of the node across the gap from another, which must come with it; negative if there is none.</summary>
    private int Facing(int place)
    {
        int element = mesh.ElementAt(nodes[place]);
        return mesh.Facing(element) is int other
            ? Array.BinarySearch(nodes, mesh.FirstNodes[other] + nodes[place] - mesh.FirstNodes[element])
            : -1;
    }

    private readonly record struct NodeLanes(
        Vector256<double> X, Vector256<double> Y, Vector256<double> Z, Vector256<double> Width);
}
