using GpuBim.Geometry;
using GpuBim.Kernels.Launching;
using GpuBim.Numerics;

namespace GpuBim.Discretization;

/// <summary>A Gauss node of a patch.</summary>
/// <param name="Offset">Its preimage on the unit sphere, less the pole.</param>
/// <param name="Displacement">The vector to it from the anchor.</param>
/// <param name="Normal">The outward unit normal.</param>
/// <param name="Weight">Its Gauss weight du dv, times the taper: charge over weight is a polynomial on the patch.</param>
/// <param name="SolidAngle">Its share of the unit sphere.</param>
/// <param name="Area">Its share of the surface.</param>
internal readonly record struct Node(Vector3D Offset, Vector3D Displacement, Vector3D Normal, double Weight, double SolidAngle, double Area);

/// <summary>The order × order Gauss nodes of every patch of a mesh: patch by patch, then by u, then by v.</summary>
internal sealed class Nodes
{
    private readonly Node[] nodes;

    /// <summary>The nodes of a patch in strips two wide, there and back, so that any eight in a row lie close together.</summary>
    private readonly int[] tiling;

    public Nodes(Mesh mesh, int order)
    {
        (Mesh, Order) = (mesh, order);
        GaussRule rule = GaussRule.Of(order);
        nodes = new Node[mesh.Patches.Count * PerPatch];
        for (int k = 0; k < nodes.Length; k++)
        {
            (Patch patch, int i, int j) = (PatchOf(k), k % PerPatch / order, k % order);
            ChartPoint point = patch.At(rule.Nodes[i], rule.Nodes[j]);
            Vector3D normal = patch.Surface.AreaNormal(patch.Anchor.Pole + point.Offset);
            double weight = rule.Weights[i] * rule.Weights[j], solidAngle = weight * point.SolidAngle;
            weight *= 1 + patch.Taper * rule.Nodes[i];
            nodes[k] = new(point.Offset, patch.Surface.Map(point.Offset), normal.Unit(), weight, solidAngle, solidAngle * normal.Length);
        }

        tiling = [.. Enumerable.Range(0, PerPatch).OrderBy(k => (k / order / 2 * order + Along(k)) * 2 + k / order % 2)];

        int Along(int k) => k / order / 2 % 2 == 0 ? k % order : order - 1 - k % order;
    }

    public Mesh Mesh { get; }

    public Mirrors Mirrors => Mesh.Mirrors;

    public int Order { get; }

    public int PerPatch => Order * Order;

    public int Count => nodes.Length;

    /// <summary>As targets of a kernel, the nodes of each patch are grouped into so many blocks.</summary>
    public int BlocksPerPatch => Block.CountFor(PerPatch);

    public int Blocks => Mesh.Patches.Count * BlocksPerPatch;

    public ref readonly Node this[int index] => ref nodes[index];

    public Patch PatchOf(int node) => Mesh.Patches[node / PerPatch];

    public Range Of(int body) => (Mesh.PatchesOf(body).Start.Value * PerPatch)..(Mesh.PatchesOf(body).End.Value * PerPatch);

    /// <summary>The node in a lane of a block. The last node of a patch also fills the lanes that are left over.</summary>
    public int InBlock(int block, int lane) =>
        block / BlocksPerPatch * PerPatch + tiling[Math.Min(block % BlocksPerPatch * Block.Size + lane, PerPatch - 1)];

    public bool IsFiller(int block, int lane) => block % BlocksPerPatch * Block.Size + lane >= PerPatch;

    /// <summary>The vector to an image of a node from an anchor.</summary>
    public Vector3D Position(int node, int image, Anchor from) =>
        PatchOf(node).Anchor.From(from) + Mirrors.Reflect(image, nodes[node].Displacement);

    /// <summary>The vector to a node from the centre of its body.</summary>
    public Vector3D Arm(int node) => PatchOf(node).Surface.Map(PatchOf(node).Anchor.Pole + nodes[node].Offset);

    public double[] Select(Func<Node, double> value) => Array.ConvertAll(nodes, node => value(node));
}
