using GpuBim.Devices;
using GpuBim.Kernels.Launching;
using GpuBim.Kernels.Operators;

namespace GpuBim.Operators.Sums;

/// <summary>What a sum computes.</summary>
/// <param name="Form">The kernel.</param>
/// <param name="Columns">The most densities that it is applied to at a time.</param>
/// <param name="Accuracy">The relative error that it may make in the field of any distant group of sources.</param>
internal readonly record struct SumKind(LayerForm Form, int Columns, double Accuracy);

/// <summary>
/// The sum of a kernel over patches, at blocks of targets: over the points of far patches, and by near weights over the rest.
/// It knows points and not surfaces. The geometry stays on the device; each application uploads strengths and reads back sums.
/// </summary>
internal sealed class PatchSum
{
    private readonly LayerForm form;
    private readonly Job job;
    private readonly MatvecLayout layout;
    private readonly int width;
    private readonly Operands<DeviceBuffer> operands;
    private readonly DeviceBuffer result;

    /// <summary>Plans the sum; its buffers live as long as <paramref name="memory"/>.</summary>
    public PatchSum(SourcePoints sources, TargetPoints targets, DeviceBuffer nearWeights, SumKind kind, DeviceScope memory, Job job)
    {
        (form, this.job) = (kind.Form, job);
        width = (int)Math.Min(System.Numerics.BitOperations.RoundUpToPowerOf2((uint)kind.Columns), EightColumns.Value);
        int groups = (kind.Columns + width - 1) / width, count = sources.Positions.Length;
        int chunks = Math.Min((job.Device.ItemsToFill - 1) / (groups * targets.Blocks * Block.Size) + 1, sources.Bodies.Length);
        layout = new(count, sources.PerPatch, targets.Blocks, targets.Images, chunks, groups);
        result = memory.Allocate(ResultLength);
        operands = new(
            memory.Upload(MatvecPlan.Geometry(sources, targets)),
            memory.Upload(MatvecPlan.Tasks(sources, targets, chunks)),
            nearWeights,
            memory.Allocate(2 * groups * width * count),
            chunks == 1 ? result : memory.Allocate(chunks * ResultLength));
    }

    private int Lanes => layout.TargetBlocks * Block.Size;

    private int ResultLength => layout.Groups * width * Lanes;

    /// <summary>
    /// The sums at every lane of every block, for each column. A column is the strength of each point, and the coefficients of
    /// each patch that its near weights multiply.
    /// </summary>
    public double[][] Apply(IReadOnlyList<(double[] Strengths, double[] Coefficients)> columns)
    {
        operands.Input.Write(Interleave(columns));
        Action launch = form switch
        {
            LayerForm.Adjoint => Launch<TargetNormal>,
            LayerForm.DoubleLayer => Launch<SourceNormal>,
            _ => Launch<NoNormal>,
        };
        launch();
        if (layout.Chunks > 1)
        {
            var sum = new Operands<DeviceBuffer>(operands.Geometry, operands.Plan, operands.Weights, operands.Output, result);
            job.Device.Launch(
                new ChunkSum(layout.Chunks, ResultLength), sum, ResultLength / Block.Size, ResultLength, job.Cancellation);
        }

        var rows = new double[columns.Count * Lanes];
        result.Read(rows);
        return [.. columns.Select((_, column) => rows[(column * Lanes)..((column + 1) * Lanes)])];
    }

    private double[] Interleave(IReadOnlyList<(double[] Strengths, double[] Coefficients)> columns)
    {
        int count = layout.Sources;
        var input = new double[2 * layout.Groups * width * count];
        foreach ((int column, (double[] strengths, double[] coefficients)) in columns.Index())
        {
            int start = column / width * 2 * width * count + column % width;
            for (int k = 0; k < count; k++)
            {
                (input[start + k * width], input[start + (count + k) * width]) = (strengths[k], coefficients[k]);
            }
        }

        return input;
    }

    private void Launch<TForm>()
        where TForm : unmanaged, ILayerForm
    {
        Action launch = width switch
        {
            1 => Launch<TForm, OneColumn>,
            2 => Launch<TForm, TwoColumns>,
            4 => Launch<TForm, FourColumns>,
            _ => Launch<TForm, EightColumns>,
        };
        launch();
    }

    private void Launch<TForm, TColumns>()
        where TForm : unmanaged, ILayerForm
        where TColumns : unmanaged, IColumnCount
    {
        double cost = (double)layout.Groups * layout.Images * layout.Sources * Lanes;
        job.Device.Launch(new Matvec<TForm, TColumns>(layout), operands, layout.Groups * layout.Tasks, cost, job.Cancellation);
    }
}
