using System.Runtime.CompilerServices;
using GpuBim.Devices;
using GpuBim.Discretization.Surfaces;
using GpuBim.Kernels.Launching;
using GpuBim.Numerics;
using GpuBim.Operators.Near;
using GpuBim.Operators.Sums;

namespace GpuBim.Operators.Surfaces;

/// <summary>
/// A layer operator on a mesh of patches. A far element acts through its own nodes, in a direct or a fast sum. A near one acts
/// through its weights, which multiply the charges of its nodes.
/// </summary>
internal sealed class SurfaceOperator(NearPairs pairs, DeviceBuffer weights, LayerRequest request, DeviceScope memory, Job job)
    : LayerOperator
{
    /// <summary>
    /// A body is polarised by the change of the others' potential across it. The fast sum gives that about a digit less well than
    /// the potential itself, so the sum over the other bodies is asked for this many times less error. It is applied only once.
    /// </summary>
    private const double GradientLoss = 10;

    /// <summary>
    /// Products in floats only steer an iteration, whose residual is then found in doubles, so their expansions may be rough.
    /// This accuracy is that of the worst density. On the densities of solves, from lattices of spheroids to boxes at a narrow
    /// gap, it let each cycle gain four digits, for a fifth of the pairs.
    /// </summary>
    private const double RoughAccuracy = 1e-3;

    /// <summary>
    /// By its peak rate, a GPU sums this many pairs in floats in about a millisecond. The host would take longer to plan a tree
    /// than all the iterations save by it.
    /// </summary>
    private const double MaxDirectPairsOnGpu = 5e8;

    private const int LeftOver = int.MinValue;

    private readonly Dictionary<int, LayerMap> alone = [];

    public override LayerMap Whole =>
        field ??= Plan(.., AllBlocks, block => pairs.Entries[block], Targets.OmittedBy, request.Accuracy);

    public override LayerMap FromOthers => field ??= PlanWithoutOwnBody();

    private SurfaceMesh Mesh => pairs.Mesh;

    private Targets Targets => pairs.Targets;

    private int[] AllBlocks => [.. Enumerable.Range(0, Targets.Blocks)];

    private ILookup<int, int> BlocksOnBodies => field ??= AllBlocks.ToLookup(Targets.BodyOf);

    private NearMatrix Matrix { get; } = new(pairs, weights, request.Form, job);

    public override LayerMap Alone(int body)
    {
        Range elements = Mesh.ElementsOf(body);
        NearEntry[] Own(int block) =>
        [
            .. pairs.Entries[block]
                .Where(entry => Mesh.Elements[entry.Patch].Body == body)
                .Select(entry => entry with { Patch = entry.Patch - elements.Start.Value }),
        ];
        return alone.GetValueOrDefault(body)
            ?? (alone[body] = Plan(elements, [.. BlocksOnBodies[body]], Own, _ => [], request.Accuracy));
    }

    public override ClusterRows Among(int[][] clusters, bool withGround, DeviceScope memory) =>
        Matrix.Among(clusters, withGround, memory);

    /// <summary>The value at each node, less that at its image in the ground plane, from the values in some lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] AtNodes(double[] lanes, int[] places, int count)
    {
        var values = new double[count];
        for (int k = 0; k < places.Length; k++)
        {
            if (places[k] >= 0)
            {
                values[places[k]] += lanes[k];
            }
            else if (places[k] != LeftOver)
            {
                values[~places[k]] -= lanes[k];
            }
        }

        return values;
    }

    private LayerMap PlanWithoutOwnBody()
    {
        int[] Omitted(int block) => Targets.BodyOf(block) < Mesh.Bodies
            ? [.. Targets.OmittedBy(block).Prepend(Targets.BodyOf(block)).Distinct()]
            : Targets.OmittedBy(block);
        NearEntry[] Near(int block) =>
            [.. pairs.Entries[block].Where(entry => Mesh.Elements[entry.Patch].Body != Targets.BodyOf(block))];
        double accuracy = request.Form == LayerForm.SingleLayer ? request.Accuracy / GradientLoss : request.Accuracy;
        return Plan(.., [.. AllBlocks.Where(block => Omitted(block).Length < Mesh.Bodies)], Near, Omitted, accuracy);
    }

    /// <summary>Plans the sum over some consecutive elements, at some blocks of targets that lie on those elements.</summary>
    private LayerMap Plan(Range elements, int[] blocks, Func<int, NearEntry[]> near, Func<int, int[]> omitted, double accuracy)
    {
        if (blocks.Length == 0)
        {
            return (charges, _) => [.. charges.Select(column => new double[column.Length])];
        }

        SourcePoints sources = pairs.Sources(elements);
        TargetPoints targets = pairs.Points(blocks, near, omitted);
        bool isDirect = job.Device.IsGpu && (double)sources.Positions.Length * targets.Positions.Length < MaxDirectPairsOnGpu;
        var kind = new SumKind(request.Form, request.Columns, accuracy) { AccuracyInFloats = isDirect ? 0 : RoughAccuracy };
        var sum = new PatchSum(sources, targets, weights, kind, memory, job);
        int first = elements.Start.Value;
        int[] places = PlacesOf(blocks, Mesh.FirstNodes[first]);
        return (charges, inFloats) =>
        {
            double[][] lanes = sum.Apply([.. charges.Select(column => (column, Coefficients(column, first)))], inFloats);
            return Array.ConvertAll(lanes, rows => AtNodes(rows, places, charges[0].Length));
        };
    }

    /// <summary>
    /// The near weights of the double layer are integrals over the solid angle of an ellipsoid, not over its area.
    /// </summary>
    private double[] Coefficients(double[] charges, int firstElement)
    {
        double SolidAnglePerArea(int node)
        {
            Geometry.PlacedEllipsoid body = Mesh.Scene.Bodies[Mesh.Elements[Mesh.ElementAt(node)].Body].Surface;
            return 1 / body.AreaNormal(body.Unmap(Mesh[node].Arm)).Length;
        }

        return request.Form == LayerForm.DoubleLayer
            ? Dense.Times(charges, [.. Enumerable.Range(Mesh.FirstNodes[firstElement], charges.Length).Select(SolidAnglePerArea)])
            : charges;
    }

    /// <summary>
    /// Lists the node of each lane of some blocks, counted from a first node. The image of a node in the ground plane has the
    /// complement of its number, and a lane that is left over has <see cref="LeftOver"/>.
    /// </summary>
    private int[] PlacesOf(int[] blocks, int firstNode)
    {
        var places = new int[blocks.Length * Block.Size];
        for (int k = 0, previous = -1; k < places.Length; k++)
        {
            int target = Targets.InBlock(blocks[k / Block.Size], k % Block.Size);
            int node = target % Targets.Count - firstNode;
            places[k] = target == previous ? LeftOver : target < Targets.Count ? node : ~node;
            previous = target;
        }

        return places;
    }
}
