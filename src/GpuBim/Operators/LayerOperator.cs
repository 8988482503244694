using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Kernels.Launching;
using GpuBim.Numerics;
using GpuBim.Operators.Near;
using GpuBim.Operators.Sums;

namespace GpuBim.Operators;

/// <summary>
/// ∮ k(x, y) f(y) dS at every target, for a kernel k of a <see cref="LayerForm"/>. It takes f dS at the nodes: for a surface
/// charge, the charge of each node.
/// </summary>
internal sealed class LayerOperator
{
    private readonly NearPairs pairs;
    private readonly LayerForm form;
    private readonly TensorMap toChebyshev;
    private readonly DeviceBuffer weights;
    private readonly PatchSum sum;

    /// <summary>What f dS is multiplied by to give the function that near weights expand.</summary>
    private readonly double[] nearFactors;

    /// <summary>
    /// Integrates the near field for so many densities at a time; the buffers live as long as <paramref name="memory"/>.
    /// </summary>
    public LayerOperator(NearPairs pairs, LayerForm form, int columns, DeviceScope memory, Job job)
    {
        (this.pairs, this.form) = (pairs, form);
        toChebyshev = TensorMap.ToChebyshev(Nodes.Order);
        nearFactors = Nodes.Select(node => (form == LayerForm.DoubleLayer ? node.SolidAngle / node.Area : 1) / node.Weight);
        weights = memory.Allocate(checked((int)pairs.WeightCount));
        NearField.Integrate(pairs, form, weights, job);
        sum = new(Sources(), Points(pairs.Targets), weights, new(form, columns, pairs.FarAccuracy), memory, job);
    }

    public NearPairs Pairs => pairs;

    public Nodes Nodes => pairs.Nodes;

    /// <summary>Applies the operator to all the columns in one pass.</summary>
    public double[][] Apply(IReadOnlyList<double[]> charges) => Apply(charges, floats: false);

    /// <summary>The same, with the far pairs in floats or in doubles.</summary>
    public double[][] Apply(IReadOnlyList<double[]> charges, bool floats) => Array.ConvertAll(
        sum.Apply([.. charges.Select(q => (q, toChebyshev.Apply(Dense.Times(q, nearFactors))))], floats),
        pairs.Targets.FromLanes);

    /// <summary>
    /// The operator among some nodes, as a matrix by rows, where the targets are the nodes. Far pairs count only for the single
    /// layer; the other kernels are small there.
    /// </summary>
    public double[][] Among(int[] nodes)
    {
        double[][] matrix = form == LayerForm.SingleLayer
            ? InverseDistances(Array.ConvertAll(nodes, node => Nodes.Position(node)))
            : Array.ConvertAll(nodes, _ => new double[nodes.Length]);
        Dictionary<int, int> place = nodes.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        TensorMap toNodes = toChebyshev.Transposed();
        foreach (IGrouping<int, int> source in Enumerable.Range(0, nodes.Length).GroupBy(k => nodes[k] / Nodes.PerPatch))
        {
            int[] columns = [.. source];
            foreach ((int target, double[] moments) in NearMoments(source.Key, place.ContainsKey))
            {
                (double[] row, double[] all) = (matrix[place[target]], toNodes.Apply(moments));
                foreach (int column in columns)
                {
                    row[column] = all[nodes[column] % all.Length] * nearFactors[nodes[column]];
                }
            }
        }

        return matrix;
    }

    private static double[][] InverseDistances(Vector3D[] points) => Array.ConvertAll(points, x =>
    {
        var row = new double[points.Length];
        for (int j = 0; j < row.Length; j++)
        {
            row[j] = 1 / (x - points[j]).Length;
        }

        return row;
    });

    /// <summary>
    /// The near weights on one patch of some nodes. They are read from the device in runs, which bridge only
    /// those gaps that take less time than another copy.
    /// </summary>
    private IEnumerable<(int Node, double[] Moments)> NearMoments(int source, Func<int, bool> wantsNode)
    {
        const int DoublesPerCopy = 1 << 13;
        int[] blocks = pairs.BlocksNear(source);
        int NodeIn(int k) => pairs.Targets.InBlock(blocks[k / Block.Size], k % Block.Size);
        int[] lanes = [.. Enumerable.Range(0, blocks.Length * Block.Size).Where(k => wantsNode(NodeIn(k)))];
        var moments = new double[Nodes.PerPatch];
        for (int start = 0, end = 1; start < lanes.Length; start = end++)
        {
            while (end < lanes.Length && (lanes[end] - lanes[end - 1]) * Nodes.PerPatch <= DoublesPerCopy)
            {
                end++;
            }

            int first = lanes[start] / Block.Size;
            var entries = new double[(lanes[end - 1] / Block.Size + 1 - first) * pairs.EntryLength];
            weights.Read(entries, (pairs.FirstEntry(source) + first) * pairs.EntryLength);
            foreach (int k in lanes[start..end])
            {
                int at = (k / Block.Size - first) * pairs.EntryLength + k % Block.Size;
                for (int m = 0; m < moments.Length; m++)
                {
                    moments[m] = entries[at + m * Block.Size];
                }

                yield return (NodeIn(k), moments);
            }
        }
    }

    private SourcePoints Sources() => new(
        CellSizes.Uniform(Nodes.Patches, Nodes.PerPatch).Starts,
        [.. Enumerable.Range(0, Nodes.Count).Select(k => Nodes.Position(k))],
        [.. Enumerable.Range(0, Nodes.Count).Select(k => Nodes[k].Normal)],
        [.. Nodes.Mesh.Patches.Select(patch => patch.Body)]);

    private TargetPoints Points(Targets targets)
    {
        List<NearEntry>[] near = [.. Enumerable.Range(0, targets.Blocks).Select(_ => new List<NearEntry>())];
        for (int patch = 0; patch < Nodes.Patches; patch++)
        {
            foreach ((int k, int block) in pairs.BlocksNear(patch).Index())
            {
                near[block].Add(new(patch, (pairs.FirstEntry(patch) + k) * pairs.EntryLength));
            }
        }

        int lanes = targets.Blocks * Block.Size;
        IEnumerable<int> all = Enumerable.Range(0, targets.Mirrors.Images * lanes);
        int TargetIn(int k) => targets.InBlock(k % lanes / Block.Size, k % Block.Size);
        return new(
            targets.Mirrors.Images,
            [.. all.Select(k => targets.Position(TargetIn(k), k / lanes, Nodes.Mesh.Origin))],
            [.. all.Select(k => targets.Direction(TargetIn(k), k / lanes))],
            [.. Enumerable.Range(0, targets.Blocks).Select(block => targets.SkipOwnBody ? targets.BodyOf(block) : -1)],
            Array.ConvertAll([.. near], entries => entries.ToArray()));
    }
}
