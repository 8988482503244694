using GpuBim.Geometry;
using GpuBim.Geometry.Distances;
using GpuBim.Kernels.Launching;

namespace GpuBim.Discretization;

/// <summary>A point at which an operator is evaluated, and the direction in which it takes a field there.</summary>
internal readonly record struct Target(Anchor Anchor, Vector3D Displacement, Vector3D Direction);

/// <summary>
/// Targets in the blocks that kernels work on. Those of a block lie close together and on one body, and its last target also
/// fills the lanes that are left over. All are on the side of the mirror planes that holds the unknowns.
/// </summary>
internal sealed class Targets
{
    /// <summary>Patches with fewer nodes than this share their blocks, or too many lanes would be left over.</summary>
    private const int SharingBelow = 16;

    private readonly Target[] points;
    private readonly int[] lanes;

    private Targets(Target[] points, IEnumerable<IEnumerable<int>> runs, Mirrors mirrors)
    {
        (this.points, Mirrors) = (points, mirrors);
        lanes = [.. runs.SelectMany(run => run.Chunk(Block.Size)).SelectMany(Filled)];

        static IEnumerable<int> Filled(int[] block) => block.Concat(Enumerable.Repeat(block[^1], Block.Size - block.Length));
    }

    public Mirrors Mirrors { get; }

    /// <summary>Whether each target leaves out the sources on its own body.</summary>
    public bool SkipOwnBody { get; private init; }

    public int Count => points.Length;

    public int Blocks => lanes.Length / Block.Size;

    /// <summary>The nodes, with their normals. Those of a patch go in strips two wide, there and back.</summary>
    public static Targets AtNodes(Nodes nodes)
    {
        int order = nodes.Order;
        int Along(int k) => k / order / 2 % 2 == 0 ? k % order : order - 1 - k % order;
        int[] tiling =
            [.. Enumerable.Range(0, nodes.PerPatch).OrderBy(k => (k / order / 2 * order + Along(k)) * 2 + k / order % 2)];
        IEnumerable<IEnumerable<int>> runs = Enumerable.Range(0, nodes.Patches)
            .GroupBy(patch => nodes.PerPatch < SharingBelow ? nodes.BodyOf(patch) : patch)
            .Select(patches => patches.SelectMany(patch => tiling.Select(k => patch * nodes.PerPatch + k)));
        return new([.. Enumerable.Range(0, nodes.Count).Select(nodes.Target)], runs, nodes.Mirrors);
    }

    /// <summary>Points off the bodies, given from a point on the mirror planes.</summary>
    public static Targets InSpace(Vector3D origin, IReadOnlyList<Vector3D> displacements, Mirrors mirrors)
    {
        var anchor = new Anchor(Anchor.NoBody, origin, default);
        return new(
            [.. displacements.Select(displacement => new Target(anchor, displacement, default))],
            Bisection.Groups(displacements, Block.Size),
            mirrors);
    }

    /// <summary>
    /// The targets on some bodies, three times over: target 3k + i is target k, directed along axis i. Each skips its own body.
    /// </summary>
    public Targets AlongAxes(Func<int, bool> wantsBody)
    {
        Vector3D[] axes = Rotation.Identity.Axes;
        IEnumerable<IEnumerable<int>> runs =
            from block in Enumerable.Range(0, Blocks)
            where wantsBody(BodyOf(block))
            from axis in Enumerable.Range(0, axes.Length)
            select lanes.Skip(block * Block.Size).Take(Block.Size).Select(target => 3 * target + axis);
        return new([.. points.SelectMany(point => axes.Select(axis => point with { Direction = axis }))], runs, Mirrors)
        {
            SkipOwnBody = true,
        };
    }

    /// <summary>The target in a lane of a block.</summary>
    public int InBlock(int block, int lane) => lanes[block * Block.Size + lane];

    public int BodyOf(int block) => points[InBlock(block, 0)].Anchor.Body;

    /// <summary>The vector to an image of a target from an anchor.</summary>
    public Vector3D Position(int target, int image, Anchor from) =>
        points[target].Anchor.From(from) + Mirrors.Reflect(image, points[target].Displacement);

    public Vector3D Direction(int target, int image) => Mirrors.Reflect(image, points[target].Direction);

    /// <summary>The value of each target, from that of each lane; zero for a target that is in no block.</summary>
    public double[] FromLanes(double[] rows)
    {
        var values = new double[Count];
        for (int k = 0; k < lanes.Length; k++)
        {
            values[lanes[k]] = rows[k];
        }

        return values;
    }
}
