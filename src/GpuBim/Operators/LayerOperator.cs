using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Kernels.Launching;
using GpuBim.Kernels.Operators;
using GpuBim.Numerics;
using GpuBim.Operators.Near;

namespace GpuBim.Operators;

/// <summary>
/// (1/2π) ∮ n·(x − y)/|x − y|³ f(y) dS at every node, for densities f given at the nodes. The geometry and the near weights
/// stay on the device; each application uploads the densities and reads back the result.
/// </summary>
internal sealed class LayerOperator
{
    private readonly NearPairs pairs;
    private readonly LayerForm form;
    private readonly Job job;
    private readonly TensorMap toChebyshev;
    private readonly MatvecLayout layout;
    private readonly int width;
    private readonly Operands<DeviceBuffer> operands;
    private readonly DeviceBuffer result;

    /// <summary>
    /// What a density is multiplied by to give the strength of a far source, and the function that near weights expand.
    /// </summary>
    private readonly double[] farFactors, nearFactors;

    /// <summary>
    /// Integrates the near field for so many densities at a time; the buffers live as long as <paramref name="memory"/>.
    /// </summary>
    public LayerOperator(NearPairs pairs, LayerForm form, int columns, DeviceScope memory, Job job)
    {
        (this.pairs, this.form, this.job, Nodes) = (pairs, form, job, pairs.Nodes);
        toChebyshev = TensorMap.ToChebyshev(Nodes.Order);
        farFactors = Nodes.Select(node => node.Area / (2 * Math.PI));
        nearFactors = Nodes.Select(node =>
            (form == LayerForm.Adjoint ? node.Area : node.SolidAngle) / (2 * Math.PI * node.Weight));
        width = (int)Math.Min(System.Numerics.BitOperations.RoundUpToPowerOf2((uint)columns), EightColumns.Value);
        int groups = (columns + width - 1) / width, targets = Nodes.Blocks * Block.Size;
        int chunks = Math.Min((job.Device.ItemsToFill - 1) / (groups * targets) + 1, Nodes.Mesh.Patches.Count);
        layout = new(Nodes.Count, Nodes.PerPatch, Nodes.Blocks, Nodes.Mirrors.Images, chunks, groups);
        result = memory.Allocate(ResultLength);
        operands = new(
            memory.Upload(MatvecPlan.Geometry(Nodes)),
            memory.Upload(MatvecPlan.Tasks(pairs, chunks)),
            memory.Allocate((int)pairs.WeightCount),
            memory.Allocate(2 * groups * width * Nodes.Count),
            chunks == 1 ? result : memory.Allocate(chunks * ResultLength));
        NearField.Integrate(pairs, form, operands.Weights, job);
    }

    public Nodes Nodes { get; }

    private int ResultLength => layout.Groups * width * Nodes.Blocks * Block.Size;

    /// <summary>Applies the operator to all the densities in one pass.</summary>
    public double[][] Apply(IReadOnlyList<double[]> densities)
    {
        operands.Input.Write(Interleave(densities));
        if (form == LayerForm.Adjoint)
        {
            Launch<TargetNormal>();
        }
        else
        {
            Launch<SourceNormal>();
        }

        if (layout.Chunks > 1)
        {
            var sum = new Operands<DeviceBuffer>(operands.Geometry, operands.Plan, operands.Weights, operands.Output, result);
            job.Device.Launch(
                new ChunkSum(layout.Chunks, ResultLength), sum, ResultLength / Block.Size, ResultLength, job.Cancellation);
        }

        var rows = new double[densities.Count * Nodes.Blocks * Block.Size];
        result.Read(rows);
        return [.. densities.Select((_, column) => Untile(rows.AsSpan(column * Nodes.Blocks * Block.Size)))];
    }

    /// <summary>
    /// The near weights of the nodes of one patch on those of another, as a matrix by rows; zero where they are far.
    /// </summary>
    public double[] NearBlock(int targetPatch, int sourcePatch)
    {
        int size = Nodes.PerPatch;
        (double[] moments, double[] entry) = (new double[size * size], new double[pairs.EntryLength]);
        for (int block = targetPatch * Nodes.BlocksPerPatch; block < (targetPatch + 1) * Nodes.BlocksPerPatch; block++)
        {
            if (pairs.Entry(sourcePatch, block) is >= 0 and int index)
            {
                operands.Weights.Read(entry, index * entry.Length);
                for (int k = 0; k < entry.Length; k++)
                {
                    moments[Nodes.InBlock(block, k % Block.Size) % size * size + k / Block.Size] = entry[k];
                }
            }
        }

        double[] weights = toChebyshev.Transposed().Apply(moments);
        for (int k = 0; k < weights.Length; k++)
        {
            weights[k] *= nearFactors[sourcePatch * size + k % size];
        }

        return weights;
    }

    private double[] Interleave(IReadOnlyList<double[]> densities)
    {
        var input = new double[2 * layout.Groups * width * Nodes.Count];
        for (int column = 0; column < densities.Count; column++)
        {
            double[] density = densities[column], coefficients = toChebyshev.Apply(Dense.Times(density, nearFactors));
            int start = column / width * 2 * width * Nodes.Count + column % width;
            for (int k = 0; k < density.Length; k++)
            {
                input[start + k * width] = density[k] * farFactors[k];
                input[start + (density.Length + k) * width] = coefficients[k];
            }
        }

        return input;
    }

    private double[] Untile(ReadOnlySpan<double> rows)
    {
        var values = new double[Nodes.Count];
        for (int k = 0; k < Nodes.Blocks * Block.Size; k++)
        {
            values[Nodes.InBlock(k / Block.Size, k % Block.Size)] = rows[k];
        }

        return values;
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
        double cost = (double)layout.Groups * layout.Images * Nodes.Count * Nodes.Count;
        job.Device.Launch(new Matvec<TForm, TColumns>(layout), operands, layout.Groups * layout.Tasks, cost, job.Cancellation);
    }
}
