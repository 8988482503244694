using GpuBim.Devices;
using GpuBim.Kernels.Launching;
using GpuBim.Kernels.Operators;

namespace GpuBim.Operators.Sums;

/// <summary>What a sum computes.</summary>
/// <param name="Form">The kernel.</param>
/// <param name="Columns">The most densities that it is applied to at a time.</param>
/// <param name="Accuracy">
/// The relative error that it may make in the field of any distant group of sources; 0 asks for the direct sum.
/// </param>
internal readonly record struct SumKind(LayerForm Form, int Columns, double Accuracy);

/// <summary>
/// The sum of a kernel over patches, at blocks of targets: over the points of far patches, and by near weights over the rest.
/// It knows points and not surfaces. The geometry stays on the device; each application uploads strengths and reads back sums.
/// </summary>
internal sealed class PatchSum
{
    /// <summary>The best accuracy that is asked of floats.</summary>
    public const double FloatAccuracy = 1e-6;

    private readonly Lazy<FarSum> inDoubles, inFloats;
    private readonly Job job;
    private readonly CellSizes patches;
    private readonly DeviceBuffer entries, weights, input, result;
    private readonly Packed coefficients;
    private readonly double[] rows;
    private readonly int blocks, perColumn;
    private readonly double nearCost;

    /// <summary>Plans the sum; its buffers live as long as <paramref name="memory"/>.</summary>
    public PatchSum(
        SourcePoints sources, TargetPoints targets, DeviceBuffer nearWeights, SumKind kind, DeviceScope memory, Job job)
    {
        var kernels = new SumKernels(kind.Columns, inFloats: false, job);
        (this.job, weights, blocks, patches) = (job, nearWeights, targets.Blocks, sources.Patches);
        int columns = kernels.Groups(kind.Columns) * kernels.Width;
        FarSum Far(SumKind asked, bool floats) =>
            new(sources, targets, SumPlan.For(sources, targets, asked), new(kind.Form, columns, floats), memory, job);
        inDoubles = new(() => Far(kind, false));
        inFloats = new(() => Far(kind.Accuracy is > 0 and < FloatAccuracy ? kind with { Accuracy = FloatAccuracy } : kind, true));

        List<int> plan = NearPlan(targets, out long weightRows);
        perColumn = weightRows > 0 ? patches.Points : 0;
        long count = Math.Max(1, (long)columns * perColumn);
        nearCost = (double)weightRows * Block.Size;
        (coefficients, rows) = (new(false, count), new double[Packed.Words(false, (long)columns * blocks * Block.Size)]);
        (entries, input, result) = (Packed.Upload(plan, memory), memory.Allocate((int)count), memory.Allocate(rows.Length));
    }

    /// <summary>
    /// About the most doubles that a sum holds, on the device and on the host together, besides its near weights.
    /// </summary>
    /// <param name="sources">The points of all patches.</param>
    /// <param name="targets">The lanes of all blocks, in all images.</param>
    /// <param name="kind">What it computes.</param>
    /// <param name="device">Where.</param>
    /// <param name="mixed">Whether it is applied in floats too, which takes a second plan.</param>
    public static double DoublesNeeded(double sources, double targets, SumKind kind, Device device, bool mixed = false)
    {
        double width = SumKernels.WidthFor(kind.Columns), groups = Math.Ceiling(kind.Columns / width), columns = groups * width;
        double parts = targets * FarSum.Chunks(device, groups * targets, sources);
        double direct = (12 + 4 * columns) * sources + (24 + 2 * columns) * targets + (2 + columns) * parts;
        double tree = SumPlan.DegreeOfTree(sources, targets, kind) is null ? 0 : (30 + 3 * columns) * (sources + targets);
        return (mixed ? 1.8 : 1) * (direct + tree);
    }

    /// <summary>
    /// The sums at every lane of every block, for each column. A column is the strength of each point, and the coefficients of
    /// each patch that its near weights multiply. In floats, the far sum is good to about <see cref="FloatAccuracy"/> at best.
    /// </summary>
    public double[][] Apply(IReadOnlyList<(double[] Strengths, double[] Coefficients)> columns, bool floats = false)
    {
        FarSum far = (floats ? inFloats : inDoubles).Value;
        var kernels = new SumKernels(columns.Count, floats, job);
        FarParts parts = far.Run([.. columns.Select(column => column.Strengths)], kernels);
        if (perColumn > 0)
        {
            coefficients.Interleave([.. columns.Select(column => column.Coefficients)], kernels.Width, patches, null, 1);
            coefficients.WriteTo(input);
        }

        (int groups, int lanes) = (kernels.Groups(columns.Count), blocks * Block.Size);
        var layout = new NearLayout(blocks, perColumn, parts);
        kernels.NearSum(layout, new(far.Parts, entries, weights, input, result), groups * blocks, groups * nearCost);
        result.Read(rows.AsSpan(0, columns.Count * lanes));
        return [.. columns.Select((_, column) => rows[(column * lanes)..((column + 1) * lanes)])];
    }

    private List<int> NearPlan(TargetPoints targets, out long weightRows)
    {
        weightRows = 0;
        var plan = new List<int>(new int[targets.Blocks + 1]);
        for (int block = 0; block < targets.Blocks; block++)
        {
            plan[block] = plan.Count;
            foreach (NearEntry near in targets.Near[block])
            {
                if (near.HasWeights)
                {
                    plan.AddRange(near.Weights, patches.Starts[near.Patch], patches.PointsIn(near.Patch));
                    weightRows += patches.PointsIn(near.Patch);
                }
            }
        }

        plan[targets.Blocks] = plan.Count;
        return plan;
    }
}
