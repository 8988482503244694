using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Geometry.Distances;
using GpuBim.Kernels.Launching;

namespace GpuBim.Operators.Near;

/// <summary>
/// The pairs of a source patch and a block of targets that need their own quadrature. Each is an entry of the near field, and
/// entries are numbered patch by patch.
/// </summary>
internal sealed class NearPairs
{
    private readonly int[][] blocks;
    private readonly int[] firstEntry;

    public NearPairs(Nodes nodes, Targets targets, double accuracy, Job job)
    {
        (Nodes, Targets, Rules, FarAccuracy) = (nodes, targets, new RuleBook(nodes.Order, accuracy), accuracy);
        var tree = BoundsTree.Over(job.Device.Workers.Map(targets.Blocks, BoundsOf, job.Cancellation));
        blocks = job.Device.Workers.Map(nodes.Patches, patch => Find(tree, patch), job.Cancellation);
        firstEntry = new int[nodes.Patches + 1];
        for (int patch = 0; patch < nodes.Patches; patch++)
        {
            firstEntry[patch + 1] = firstEntry[patch] + blocks[patch].Length;
        }
    }

    /// <summary>The pairs for the nodes themselves as targets.</summary>
    public NearPairs(Nodes nodes, double accuracy, Job job)
        : this(nodes, nodes.AsTargets, accuracy, job)
    {
    }

    public Nodes Nodes { get; }

    public Targets Targets { get; }

    public RuleBook Rules { get; }

    /// <summary>The relative error allowed in the sum over all other pairs; by default, that of the rules.</summary>
    public double FarAccuracy { get; init; }

    public int Count => firstEntry[^1];

    /// <summary>The mean number of patches near a block.</summary>
    public double PerBlock => (double)Count / Targets.Blocks;

    /// <summary>The doubles of one entry's weights.</summary>
    public int EntryLength => Nodes.PerPatch * Block.Size;

    public long WeightCount => (long)Count * EntryLength;

    public PatchPlanner Planner(int patch) => new(Targets, Nodes.Mesh.Patches[patch], Rules);

    /// <summary>The target blocks near a patch, ascending.</summary>
    public int[] BlocksNear(int patch) => blocks[patch];

    public int FirstEntry(int patch) => firstEntry[patch];

    /// <summary>Whether some target on a body is near a patch of another body.</summary>
    public bool[] NearAnotherBody()
    {
        var near = new bool[Nodes.Scene.Bodies.Count];
        for (int patch = 0; patch < Nodes.Patches; patch++)
        {
            foreach (int block in blocks[patch])
            {
                near[Targets.BodyOf(block)] |= Targets.BodyOf(block) != Nodes.BodyOf(patch);
            }
        }

        return near;
    }

    private Bounds BoundsOf(int block) => Bounds.Of(
        Enumerable.Range(0, Block.Size).Select(lane => Targets.Position(Targets.InBlock(block, lane), 0, Nodes.Mesh.Origin)));

    /// <summary>No image is nearer than the target itself, since target and patch lie on the same side of each mirror.</summary>
    private int[] Find(BoundsTree tree, int index)
    {
        (Patch patch, PatchPlanner planner) = (Nodes.Mesh.Patches[index], Planner(index));
        Vector3D center = patch.Anchor.From(Nodes.Mesh.Origin) + patch.Axes.Apply(planner.Whole.Center);
        List<int> near = tree.Within(center, patch.Reach(Rules.FarEllipse) * planner.Whole.Radius);
        near.RemoveAll(block => (Targets.SkipOwnBody && Targets.BodyOf(block) == patch.Body) || !planner.IsNear(block));
        near.Sort();
        return [.. near];
    }
}
