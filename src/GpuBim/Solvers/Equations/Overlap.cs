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
    private readonly BoundsTree tree;

    /// <summary>Prepares for clusters among some nodes, which are ascending.</summary>
    public Overlap(Mesh mesh, int[] nodes)
    {
        this.mesh = mesh;
        this.nodes = nodes;
        positions =
            Array.ConvertAll(nodes, node => mesh.Scene.Bodies[mesh.Elements[mesh.ElementAt(node)].Body].Center + mesh[node].Arm);
        tree = BoundsTree.Over(Array.ConvertAll(positions, Bounds.Of));
    }

    /// <summary>At most about so many nodes around a cluster. Both are given by their places among the nodes.</summary>
    public int[] Around(int[] cluster, int count)
    {
        // Two nodes of widths a and b at a distance d are coupled by √(ab)/d, relative to their own potentials.
        HashSet<int> inside = [.. cluster];
        var couplings = new Dictionary<int, double>();
        foreach (int i in cluster)
        {
            double width = Width(i);
            foreach (int j in tree.Within(positions[i], Reach * width))
            {
                if (!inside.Contains(j))
                {
                    double coupling = width * Width(j) / (positions[i] - positions[j]).LengthSquared;
                    couplings[j] = Math.Max(coupling, couplings.GetValueOrDefault(j));
                }
            }
        }

        int[] strongest =
            [.. couplings.OrderByDescending(pair => pair.Value).ThenBy(pair => pair.Key).Take(count).Select(pair => pair.Key)];
        return [.. strongest.Union(strongest.Select(Facing).Where(other => other >= 0 && !inside.Contains(other)))];
    }

    private double Width(int place) => Math.Sqrt(mesh[nodes[place]].Area);

    /// <summary>The place of the node across the gap from another, which must come with it; negative if there is none.</summary>
    private int Facing(int place)
    {
        int element = mesh.ElementAt(nodes[place]);
        return mesh.Facing(element) is int other
            ? Array.BinarySearch(nodes, mesh.FirstNodes[other] + nodes[place] - mesh.FirstNodes[element])
            : -1;
    }
}
