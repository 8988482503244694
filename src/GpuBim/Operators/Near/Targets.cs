using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using GpuBim.Discretization;
using GpuBim.Discretization.Surfaces;
using GpuBim.Geometry;
using GpuBim.Geometry.Distances;
using GpuBim.Kernels.Launching;

namespace GpuBim.Operators.Near;

/// <summary>A point at which an operator is evaluated, and the direction in which it takes a field there.</summary>
internal readonly record struct Target(Anchor Anchor, Vector3D Displacement, Vector3D Direction);

/// <summary>Consecutive elements of a body whose nodes fill some consecutive blocks of targets.</summary>
internal sealed record TargetRun(PatchGrid[] Grids, int FirstBlock, int Blocks);

/// <summary>
/// Targets in the blocks that kernels work on. Those of a block lie close together and on one body, and its last target also
/// fills the lanes that are left over.
/// <para>
/// Images act through the targets. The field of a charge's mirror image at a point is that of the charge at the point's image, so
/// each block is also summed at its images in the mirror planes. With a ground plane, target <see cref="Count"/> + k is the image
/// of target k in it, in blocks of their own, and the value there is subtracted.
/// </para>
/// </summary>
internal sealed class Targets
{
    /// <summary>Elements with fewer nodes than two blocks share their blocks, or too many lanes would be left over.</summary>
    private const int SharingBelow = 2 * Block.Size;

    /// <summary>
    /// About so many of those make a run. Where a run ends depends on its last patch alone, so refinement keeps most.
    /// </summary>
    private const int MeanRunLength = 16;

    private const int VectorRows = 3 * Block.Size;

    private readonly SurfaceMesh mesh;
    private readonly Target[] points;
    private readonly List<int> lanes = [];
    private readonly List<TargetRun> runs = [];
    private readonly Dictionary<int, int[]> omitted = [];

    /// <summary>
    /// For each image of each block, these are three rows of its displacements, and then three of its directions.
    /// </summary>
    private double[] rows = [];

    /// <summary>This is the anchor of each block's first target, and whether the others share it.</summary>
    private (Anchor Anchor, bool IsShared)[] anchors = [];

    private Targets(SurfaceMesh mesh, Target[] real)
    {
        this.mesh = mesh;
        Count = real.Length;
        points = mesh.Scene.GroundPlane is null ? real : [.. real, .. InGround(real, mesh.Scene)];
    }

    public Mirrors Mirrors => mesh.Mirrors;

    /// <summary>The number of targets, apart from images.</summary>
    public int Count { get; }

    public int Blocks => lanes.Count / Block.Size;

    /// <summary>The elements whose nodes the blocks hold, if the targets are nodes.</summary>
    public IReadOnlyList<TargetRun> Runs => runs;

    /// <summary>The nodes of some bodies, with their normals. Target k is node k.</summary>
    /// <param name="mesh">The mesh.</param>
    /// <param name="wanted">Whether the nodes of a body are wanted.</param>
    /// <param name="omitted">The bodies that do not act on a body, numbered with their images in the ground plane.</param>
    public static Targets AtNodes(SurfaceMesh mesh, Func<int, bool> wanted, Func<int, int[]> omitted)
    {
        var targets = new Targets(mesh, [.. mesh.Elements.Cast<SurfaceElement>().SelectMany(NodesOf)]);
        int bodies = mesh.Bodies;
        for (int side = 0; side * targets.Count < targets.points.Length; side++)
        {
            foreach (int body in Enumerable.Range(0, bodies).Where(wanted))
            {
                int[] sources = [.. omitted(body).Where(other => other / bodies == side).Select(other => other % bodies)];
                targets.omitted[body + side * bodies] = sources;
                if (sources.Length < bodies)
                {
                    targets.AddNodes(body, side * targets.Count);
                }
            }
        }

        targets.WriteRows();
        return targets;
    }

    /// <summary>
    /// Points off the bodies, given from a point on the mirror planes and on the side of those that has the unknowns.
    /// </summary>
    public static Targets InSpace(SurfaceMesh mesh, Vector3D origin, IReadOnlyList<Vector3D> displacements)
    {
        var anchor = Anchor.InSpace(origin);
        var targets = new Targets(mesh, [.. displacements.Select(displacement => new Target(anchor, displacement, default))]);
        List<int[]> groups = Bisection.Groups(displacements, Block.Size);
        for (int first = 0; first < targets.points.Length; first += targets.Count)
        {
            groups.ForEach(group => targets.AddBlocks(group.Select(target => first + target)));
        }

        targets.WriteRows();
        return targets;
    }

    /// <summary>The target in a lane of a block.</summary>
    public int InBlock(int block, int lane) => lanes[block * Block.Size + lane];

    /// <summary>The body or image that a block lies on, or <see cref="Anchor.NoBody"/>.</summary>
    public int BodyOf(int block) => anchors[block].Anchor.Body;

    /// <summary>The bodies whose charges a block leaves out.</summary>
    public int[] OmittedBy(int block) => omitted.GetValueOrDefault(BodyOf(block), []);

    /// <summary>Writes three rows of the vectors from an anchor to a mirror image of a block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WritePositions(int block, int image, Anchor from, Span<double> positions)
    {
        ReadOnlySpan<double> displacements = rows.AsSpan(RowsOf(block, image), VectorRows);
        if (anchors[block] is (Anchor shared, true))
        {
            (double x, double y, double z) = shared.From(from);
            Shift(displacements, x, positions);
            Shift(displacements[Block.Size..], y, positions[Block.Size..]);
            Shift(displacements[(2 * Block.Size)..], z, positions[(2 * Block.Size)..]);
            return;
        }

        for (int lane = 0; lane < Block.Size; lane++)
        {
            Vector3D toAnchor = points[InBlock(block, lane)].Anchor.From(from);
            (toAnchor + InLane(displacements, lane)).Write(positions, lane, Block.Size);
        }
    }

    /// <summary>Returns three rows of the directions of a mirror image of a block.</summary>
    public ReadOnlySpan<double> Directions(int block, int image) => rows.AsSpan(RowsOf(block, image) + VectorRows, VectorRows);

    /// <summary>Returns the vector in one lane of three rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3D InLane(ReadOnlySpan<double> rows, int lane) =>
        new(rows[lane], rows[Block.Size + lane], rows[2 * Block.Size + lane]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Shift(ReadOnlySpan<double> row, double by, Span<double> shifted)
    {
        for (int lane = 0; lane < Block.Size; lane += Vector256<double>.Count)
        {
            (Vector256.Create(row[lane..]) + Vector256.Create(by)).CopyTo(shifted[lane..]);
        }
    }

    private static IEnumerable<Target> NodesOf(SurfaceElement element) =>
        element.Grid.Nodes.Select(
            node => new Target(element.Anchor, element.Anchor.Axes.Apply(node.Arm), element.Anchor.Axes.Apply(node.Normal)));

    private static IEnumerable<Target> InGround(Target[] real, Scene scene)
    {
        static Vector3D Flipped(Vector3D v) => v with { Z = -v.Z };
        Anchor? last = null;
        Anchor? image = null;
        foreach (Target target in real)
        {
            image = ReferenceEquals(target.Anchor, last) ? image! : target.Anchor.InGround(scene);
            last = target.Anchor;
            yield return new(image, Flipped(target.Displacement), Flipped(target.Direction));
        }
    }

    /// <summary>The nodes of an element in strips two wide, there and back, so that eight in a row lie close together.</summary>
    private static IEnumerable<int> InStrips(Orders orders)
    {
        for (int strip = 0; 2 * strip < orders.U; strip++)
        {
            for (int step = 0; step < orders.V; step++)
            {
                int j = strip % 2 == 0 ? step : orders.V - 1 - step;
                for (int i = 2 * strip; i < Math.Min(2 * strip + 2, orders.U); i++)
                {
                    yield return i * orders.V + j;
                }
            }
        }
    }

    private static bool EndsRun(SurfaceElement element)
    {
        long bits = BitConverter.DoubleToInt64Bits(element.Patch.Anchor.Dot(new(1, Math.E, Math.PI)));
        return element.Orders.Count >= SharingBelow || (bits >>> 24) % MeanRunLength == 0;
    }

    private int RowsOf(int block, int image) => (block * Mirrors.Images + image) * 2 * VectorRows;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteRows()
    {
        rows = GC.AllocateUninitializedArray<double>(RowsOf(Blocks, image: 0));
        anchors = new (Anchor, bool)[Blocks];
        for (int block = 0; block < Blocks; block++)
        {
            anchors[block] = (points[InBlock(block, 0)].Anchor, IsShared: true);
            for (int lane = 0; lane < Block.Size; lane++)
            {
                Target target = points[InBlock(block, lane)];
                anchors[block].IsShared &= ReferenceEquals(target.Anchor, anchors[block].Anchor);
                for (int image = 0; image < Mirrors.Images; image++)
                {
                    Mirrors.Reflect(image, target.Displacement).Write(rows, RowsOf(block, image) + lane, Block.Size);
                    Mirrors.Reflect(image, target.Direction).Write(rows, RowsOf(block, image) + VectorRows + lane, Block.Size);
                }
            }
        }
    }

    private void AddNodes(int body, int firstTarget)
    {
        Range elements = mesh.ElementsOf(body);
        int start = elements.Start.Value;
        for (int end = start + 1; end <= elements.End.Value; end++)
        {
            if (end == elements.End.Value || EndsRun(mesh.Element(end - 1)) || mesh.Elements[end].Orders.Count >= SharingBelow)
            {
                int[] run = [.. Enumerable.Range(start, end - start)];
                int firstBlock = Blocks;
                AddBlocks(
                    run.SelectMany(k => InStrips(mesh.Elements[k].Orders), (k, node) => firstTarget + mesh.FirstNodes[k] + node));
                runs.Add(new(Array.ConvertAll(run, k => mesh.Element(k).Grid), firstBlock, Blocks - firstBlock));
                start = end;
            }
        }
    }

    private void AddBlocks(IEnumerable<int> targets)
    {
        lanes.AddRange(targets);
        while (lanes.Count % Block.Size != 0)
        {
            lanes.Add(lanes[^1]);
        }
    }
}
