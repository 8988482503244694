using System.Runtime.InteropServices;
using GpuBim.Devices;

namespace GpuBim.Operators;

/// <summary>Says where the row of each node of a cluster starts, and that of each node's image in the ground plane.</summary>
/// <param name="AtNodes">The rows at the nodes.</param>
/// <param name="AtImages">The rows to subtract from those; empty if there are none.</param>
internal readonly record struct RowStarts(int[] AtNodes, int[] AtImages);

/// <summary>An operator among the nodes of each of some clusters, as rows on a device.</summary>
/// <param name="Values">The rows, each with an entry for each node of its cluster.</param>
/// <param name="Clusters">Where those of each cluster are.</param>
internal sealed record ClusterRows(DeviceBuffer Values, IReadOnlyList<RowStarts> Clusters)
{
    /// <summary>Copies square matrices, given by rows, to a device.</summary>
    public static ClusterRows Upload(double[][][] matrices, DeviceScope memory)
    {
        var values = new List<double>(matrices.Sum(matrix => matrix.Length * matrix.Length));
        int Add(double[] row)
        {
            values.AddRange(row);
            return values.Count - row.Length;
        }

        RowStarts[] starts = Array.ConvertAll(matrices, matrix => new RowStarts(Array.ConvertAll(matrix, Add), AtImages: []));
        return new(memory.Upload(CollectionsMarshal.AsSpan(values)), starts);
    }
}
