using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Kernels.Launching;
using GpuBim.Numerics;
using GpuBim.Operators.Near;
using GpuBim.Operators.Sums;

namespace GpuBim.Operators;

/// <summary>
/// (1/2π) ∮ n·(x − y)/|x − y|³ f(y) dS at every node, for densities f given at the nodes. The geometry and the near weights
/// stay on the device; each application uploads the densities and reads back the result.
/// </summary>
internal sealed class LayerOperator
{
    private readonly NearPairs pairs;
    private readonly TensorMap toChebyshev;
    private readonly DeviceBuffer weights;
    private readonly PatchSum sum;

    /// <summary>
    /// What a density is multiplied by to give the strength of a far source, and the function that near weights expand.
    /// </summary>
    private readonly double[] farFactors, nearFactors;

    /// <summary>
    /// Integrates the near field for so many densities at a time; the buffers live as long as <paramref name="memory"/>.
    /// </summary>
    public LayerOperator(NearPairs pairs, LayerForm form, int columns, DeviceScope memory, Job job)
    {
        (this.pairs, Nodes) = (pairs, pairs.Nodes);
        toChebyshev = TensorMap.ToChebyshev(Nodes.Order);
        farFactors = Nodes.Select(node => node.Area / (2 * Math.PI));
        nearFactors = Nodes.Select(node =>
            (form == LayerForm.Adjoint ? node.Area : node.SolidAngle) / (2 * Math.PI * node.Weight));
        weights = memory.Allocate((int)pairs.WeightCount);
        NearField.Integrate(pairs, form, weights, job);
        int lanes = Nodes.Blocks * Block.Size, images = Nodes.Mirrors.Images;
        int Node(int k) => Nodes.InBlock(k % lanes / Block.Size, k % Block.Size);
        List<NearEntry>[] near = [.. Enumerable.Range(0, Nodes.Blocks).Select(_ => new List<NearEntry>())];
        for (int patch = 0; patch < Nodes.Patches; patch++)
        {
            Array.ForEach(pairs.BlocksNear(patch), block => near[block].Add(new(patch, pairs.Entry(patch, block))));
        }

        var sources = new SourcePoints(
            Nodes.PerPatch,
            [.. Enumerable.Range(0, Nodes.Count).Select(k => Nodes.Position(k, 0, Nodes.Mesh.Origin))],
            [.. Enumerable.Range(0, Nodes.Count).Select(k => Nodes[k].Normal)],
            [.. Nodes.Mesh.Patches.Select(patch => patch.Body)]);
        var targets = new TargetPoints(
            images,
            [.. Enumerable.Range(0, images * lanes).Select(k => Nodes.Position(Node(k), k / lanes, Nodes.Mesh.Origin))],
            [.. Enumerable.Range(0, images * lanes).Select(k => Nodes.Mirrors.Reflect(k / lanes, Nodes[Node(k)].Normal))],
            [.. near.Select(_ => -1)],
            [.. near.Select(entries => entries.ToArray())]);
        sum = new(sources, targets, weights, new(form, columns, pairs.Rules.Accuracy), memory, job);
    }

    public Nodes Nodes { get; }

    /// <summary>Applies the operator to all the densities in one pass.</summary>
    public double[][] Apply(IReadOnlyList<double[]> densities) => Array.ConvertAll(
        sum.Apply([.. densities.Select(f => (Dense.Times(f, farFactors), toChebyshev.Apply(Dense.Times(f, nearFactors))))]),
        rows => Untile(rows));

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
                this.weights.Read(entry, index * entry.Length);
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

    private double[] Untile(ReadOnlySpan<double> rows)
    {
        var values = new double[Nodes.Count];
        for (int k = 0; k < Nodes.Blocks * Block.Size; k++)
        {
            values[Nodes.InBlock(k / Block.Size, k % Block.Size)] = rows[k];
        }

        return values;
    }
}
