using GpuBim.Devices;
using GpuBim.Discretization;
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

    public NearPairs(Nodes nodes, double accuracy, Workers workers, CancellationToken cancellation)
    {
        (Nodes, Rules) = (nodes, new RuleBook(nodes.Order, accuracy));
        int patches = nodes.Mesh.Patches.Count;
        Ball[] balls = workers.Map(patches, Bounds, cancellation);
        Planners = workers.Map(patches, patch => new PatchPlanner(nodes, nodes.Mesh.Patches[patch], Rules), cancellation);
        blocks = workers.Map(patches, patch => Candidates(balls, patch).Where(Planners[patch].IsNear).ToArray(), cancellation);
        firstEntry = new int[patches + 1];
        for (int patch = 0; patch < patches; patch++)
        {
            firstEntry[patch + 1] = firstEntry[patch] + blocks[patch].Length;
        }
    }

    public Nodes Nodes { get; }

    public RuleBook Rules { get; }

    public PatchPlanner[] Planners { get; }

    public int Count => firstEntry[^1];

    /// <summary>The doubles of one entry's weights.</summary>
    public int EntryLength => Nodes.PerPatch * Block.Size;

    public long WeightCount => (long)Count * EntryLength;

    /// <summary>The target blocks near a patch, ascending.</summary>
    public int[] BlocksNear(int patch) => blocks[patch];

    public int FirstEntry(int patch) => firstEntry[patch];

    /// <summary>The entry of a pair, or −1 if the pair is far.</summary>
    public int Entry(int patch, int block) =>
        Array.BinarySearch(blocks[patch], block) is >= 0 and int k ? firstEntry[patch] + k : -1;

    /// <summary>Whether some node of a body is near a patch of another body.</summary>
    public bool[] NearAnotherBody()
    {
        IReadOnlyList<Patch> patches = Nodes.Mesh.Patches;
        var near = new bool[Nodes.Mesh.Scene.Bodies.Count];
        for (int patch = 0; patch < patches.Count; patch++)
        {
            foreach (int block in blocks[patch])
            {
                int body = patches[block / Nodes.BlocksPerPatch].Body;
                near[body] |= body != patches[patch].Body;
            }
        }

        return near;
    }

    private Ball Bounds(int patch)
    {
        IEnumerable<int> own = Enumerable.Range(patch * Nodes.PerPatch, Nodes.PerPatch);
        Vector3D[] points = [.. own.Select(k => Nodes.Position(k, 0, Nodes.Mesh.Origin))];
        Vector3D center = points.Aggregate((a, b) => a + b) / points.Length;
        return new(center, points.Max(point => (point - center).Length));
    }

    /// <summary>
    /// The blocks that are not plainly far. A flat patch reaches ρ/2 of its radii, and a quarter of a circle up to 2ρ.
    /// No image is nearer than the target itself, since both lie on the same side of each mirror.
    /// </summary>
    private IEnumerable<int> Candidates(Ball[] balls, int patch) =>
        from other in Enumerable.Range(0, balls.Length)
        where (balls[other].Center - balls[patch].Center).Length
            < balls[other].Radius + 2 * Rules.FarEllipse * balls[patch].Radius
        from block in Enumerable.Range(other * Nodes.BlocksPerPatch, Nodes.BlocksPerPatch)
        select block;

    private readonly record struct Ball(Vector3D Center, double Radius);
}
