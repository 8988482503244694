using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using GpuBim.Devices;
using GpuBim.Discretization.Surfaces;
using GpuBim.Kernels.Launching;
using GpuBim.Numerics;
using GpuBim.Operators.Near;
using GpuBim.Operators.Sums;

namespace GpuBim.Operators.Surfaces;

/// <summary>
/// Writes out small blocks of an operator as matrices, for the preconditioner. Several threads may use it at once.
/// </summary>
internal sealed class NearMatrix(NearPairs pairs, DeviceBuffer weights, LayerForm form)
{
    /// <summary>
    /// Reading this many doubles from a GPU takes about as long as starting another copy, some ten microseconds.
    /// </summary>
    private const int DoublesPerCopy = 1 << 13;

    private readonly Lazy<int[]> blockOfTarget = new(() => FindBlocks(pairs.Targets));

    private SurfaceMesh Mesh => pairs.Mesh;

    private Targets Targets => pairs.Targets;

    /// <inheritdoc cref="LayerOperator.Among"/>
    public double[][] Among(int[] nodes, bool withGround)
    {
        double[][] matrix = AtTargets(nodes, 0);
        if (withGround && Mesh.Scene.GroundPlane is not null)
        {
            foreach ((double[] row, double[] ofImage) in matrix.Zip(AtTargets(nodes, Targets.Count)))
            {
                Dense.AddScaled(row, -1, ofImage);
            }
        }

        return matrix;
    }

    private static int[] FindBlocks(Targets targets)
    {
        var blocks = new int[2 * targets.Count];
        for (int k = 0; k < targets.Blocks * Block.Size; k++)
        {
            blocks[targets.InBlock(k / Block.Size, k % Block.Size)] = k / Block.Size;
        }

        return blocks;
    }

    /// <summary>The action of some nodes on the targets whose numbers are theirs plus an offset.</summary>
    private double[][] AtTargets(int[] nodes, int offset)
    {
        Vector3D[] positions = Array.ConvertAll(nodes, node => Mesh.Positions[node]);
        double[][] matrix = Array.ConvertAll(nodes, node => FarRow(node + offset, nodes, positions));
        Dictionary<int, double[]> rows = nodes.Zip(matrix).ToDictionary(pair => pair.First + offset, pair => pair.Second);
        Dictionary<int, int[]> columnsOnElement = Enumerable.Range(0, nodes.Length)
            .GroupBy(column => Mesh.ElementAt(nodes[column]))
            .ToDictionary(group => group.Key, group => group.ToArray());
        IEnumerable<(int Block, NearEntry Entry)> entries =
            from block in rows.Keys.Select(target => blockOfTarget.Value[target]).Distinct()
            from entry in pairs.Entries[block]
            where columnsOnElement.ContainsKey(entry.Patch)
            orderby entry.Weights
            select (block, entry);
        Read([.. entries], (block, source, perWeight) =>
        {
            for (int lane = 0; lane < Block.Size; lane++)
            {
                if (rows.TryGetValue(Targets.InBlock(block, lane), out double[]? row))
                {
                    foreach (int column in columnsOnElement[source])
                    {
                        row[column] =
                            perWeight[(nodes[column] - Mesh.FirstNodes[source]) * Block.Size + lane] / Mesh[nodes[column]].Weight;
                    }
                }
            }
        });
        return matrix;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] FarRow(int target, int[] nodes, Vector3D[] sources)
    {
        var row = new double[sources.Length];
        for (int image = 0; image < Mesh.Mirrors.Images; image++)
        {
            Vector3D position = Targets.Position(target, image, Mesh.Origin);
            Vector3D direction = Targets.Direction(target, image);
            for (int k = 0; k < row.Length; k++)
            {
                Vector3D r = position - sources[k];
                double inverse = 1 / r.Length;
                Vector3D normal = form == LayerForm.Adjoint ? direction : Mesh[nodes[k]].Normal;
                row[k] += form == LayerForm.SingleLayer ? inverse : normal.Dot(r) * inverse * inverse * inverse;
            }
        }

        return row;
    }

    /// <summary>
    /// Reads entries from the device in runs, and turns each from weights of Chebyshev coefficients into weights of nodal values.
    /// </summary>
    private void Read((int Block, NearEntry Entry)[] entries, Action<int, int, double[]> use)
    {
        int End(int k) => entries[k].Entry.Weights + Mesh.Elements[entries[k].Entry.Patch].Orders.Count * Block.Size;
        var nodal = new double[Kernels.Near.NearPlanLayout.MaxOrder * Kernels.Near.NearPlanLayout.MaxOrder * Block.Size];
        double[] run = [];
        for (int first = 0, end = 1; first < entries.Length; first = end++)
        {
            while (end < entries.Length && entries[end].Entry.Weights - End(end - 1) <= DoublesPerCopy)
            {
                end++;
            }

            int start = entries[first].Entry.Weights;
            int length = End(end - 1) - start;
            run = length > run.Length ? GC.AllocateUninitializedArray<double>(2 * length) : run;
            weights.Read(run.AsSpan(0, length), start);
            for (int k = first; k < end; k++)
            {
                (int source, int place) = entries[k].Entry;
                Mesh.ChebyshevTransform(source).Transposed.Apply(
                    MemoryMarshal.Cast<double, Vector512<double>>(run.AsSpan((place - start)..(End(k) - start))),
                    MemoryMarshal.Cast<double, Vector512<double>>(nodal.AsSpan()));
                use(entries[k].Block, source, nodal);
            }
        }
    }
}
