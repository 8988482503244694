using GpuBim.Geometry;
using GpuBim.Kernels.Launching;
using GpuBim.Numerics;

namespace GpuBim.Discretization;

/// <summary>The order × order Gauss nodes of every patch of a mesh: patch by patch, then by u, then by v.</summary>
internal sealed class Nodes : NodeSet
{
    /// <summary>The vector to each node from its patch's anchor.</summary>
    private readonly Vector3D[] displacements;

    /// <summary>The nodes of a patch in strips two wide, there and back, so that any eight in a row lie close together.</summary>
    private readonly int[] tiling;

    public Nodes(Mesh mesh, int order)
    {
        (Mesh, Order, PerPatch, BlocksPerPatch) = (mesh, order, order * order, Block.CountFor(order * order));
        GaussRule rule = GaussRule.Of(order);
        (All, displacements) = (new Node[mesh.Patches.Count * PerPatch], new Vector3D[mesh.Patches.Count * PerPatch]);
        for (int k = 0; k < All.Length; k++)
        {
            (Patch patch, int i, int j) = (PatchOf(k), k % PerPatch / order, k % order);
            ChartPoint point = patch.At(rule.Nodes[i], rule.Nodes[j]);
            Vector3D unit = patch.Anchor.Pole + point.Offset, normal = patch.Surface.AreaNormal(unit);
            double weight = rule.Weights[i] * rule.Weights[j], solidAngle = weight * point.SolidAngle;
            double tapered = weight * (1 + patch.Taper * rule.Nodes[i]);
            All[k] = new(patch.Surface.Map(unit), normal.Unit(), tapered, solidAngle, solidAngle * normal.Length);
            displacements[k] = patch.Surface.Map(point.Offset);
        }

        tiling = [.. Enumerable.Range(0, PerPatch).OrderBy(k => (k / order / 2 * order + Along(k)) * 2 + k / order % 2)];

        int Along(int k) => k / order / 2 % 2 == 0 ? k % order : order - 1 - k % order;
    }

    public Mesh Mesh { get; }

    public override Scene Scene => Mesh.Scene;

    public override Mirrors Mirrors => Mesh.Mirrors;

    public override int Order { get; }

    public override int PerPatch { get; }

    /// <summary>As targets of a kernel, the nodes of each patch are grouped into so many blocks.</summary>
    public int BlocksPerPatch { get; }

    public int Blocks => Patches * BlocksPerPatch;

    protected override Node[] All { get; }

    public override int BodyOf(int patch) => Mesh.Patches[patch].Body;

    public override Range PatchesOf(int body) => Mesh.PatchesOf(body);

    public Patch PatchOf(int node) => Mesh.Patches[node / PerPatch];

    /// <summary>The node in a lane of a block. The last node of a patch also fills the lanes that are left over.</summary>
    public int InBlock(int block, int lane) =>
        block / BlocksPerPatch * PerPatch + tiling[Math.Min(block % BlocksPerPatch * Block.Size + lane, PerPatch - 1)];

    public bool IsFiller(int block, int lane) => block % BlocksPerPatch * Block.Size + lane >= PerPatch;

    /// <summary>The vector to an image of a node from an anchor.</summary>
    public Vector3D Position(int node, int image, Anchor from) =>
        PatchOf(node).Anchor.From(from) + Mirrors.Reflect(image, displacements[node]);

    protected override bool InNarrowGap(int patch) => Mesh.Patches[patch].InNarrowGap;

    protected override double[] ToChebyshev(double[] values) => TensorMap.ToChebyshev(Order).Apply(values);
}
