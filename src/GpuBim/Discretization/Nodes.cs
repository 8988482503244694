using GpuBim.Geometry;
using GpuBim.Numerics;

namespace GpuBim.Discretization;

/// <summary>The order × order Gauss nodes of every patch of a mesh: patch by patch, then by u, then by v.</summary>
internal sealed class Nodes : NodeSet
{
    /// <summary>The vector to each node from its patch's anchor.</summary>
    private readonly Vector3D[] displacements;

    public Nodes(Mesh mesh, int order)
    {
        (Mesh, Order, PerPatch) = (mesh, order, order * order);
        GaussRule rule = GaussRule.Of(order);
        (All, displacements) = (new Node[mesh.Patches.Count * PerPatch], new Vector3D[mesh.Patches.Count * PerPatch]);
        for (int k = 0; k < All.Length; k++)
        {
            (int i, int j) = Math.DivRem(k % PerPatch, order);
            (All[k], displacements[k]) = PatchOf(k).NodeAt(rule.Nodes[i], rule.Nodes[j], rule.Weights[i] * rule.Weights[j]);
        }
    }

    public Mesh Mesh { get; }

    public override Scene Scene => Mesh.Scene;

    public override Mirrors Mirrors => Mesh.Mirrors;

    public override int Order { get; }

    public override int PerPatch { get; }

    /// <summary>The nodes as the targets of an operator, with their normals.</summary>
    public Targets AsTargets => field ??= Targets.AtNodes(this);

    protected override Node[] All { get; }

    public override int BodyOf(int patch) => Mesh.Patches[patch].Body;

    public override Range PatchesOf(int body) => Mesh.PatchesOf(body);

    public Patch PatchOf(int node) => Mesh.Patches[node / PerPatch];

    public Target Target(int node) => new(PatchOf(node).Anchor, displacements[node], All[node].Normal);

    /// <summary>The vector to an image of a node from the origin of the mesh.</summary>
    public Vector3D Position(int node, int image = 0) =>
        PatchOf(node).Anchor.From(Mesh.Origin) + Mirrors.Reflect(image, displacements[node]);

    /// <summary>The charges of the nodes of a lower order on the same mesh, as charges of these nodes.</summary>
    public double[] Resample(NodeSet coarser, double[] charges) => Dense.Times(
        TensorMap.Resampling(coarser.Order, Order).Apply(Dense.Times(charges, coarser.Select(node => 1 / node.Weight))),
        Select(node => node.Weight));

    public override IEnumerable<SurfaceTile> Tiles(double[] charges) => PatchTiles.Of(this, charges);

    protected override bool InNarrowGap(int patch) => Mesh.Patches[patch].InNarrowGap;

    protected override double[] ToChebyshev(double[] values) => TensorMap.ToChebyshev(Order).Apply(values);
}
