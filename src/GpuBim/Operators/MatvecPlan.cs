using GpuBim.Discretization;
using GpuBim.Kernels.Launching;
using GpuBim.Kernels.Operators;
using GpuBim.Operators.Near;

namespace GpuBim.Operators;

/// <summary>Writes the buffers that <see cref="MatvecLayout"/> describes.</summary>
internal static class MatvecPlan
{
    private const int PointLength = MatvecLayout.PointLength;

    public static double[] Geometry(Nodes nodes)
    {
        int targets = nodes.Blocks * Block.Size;
        var geometry = new double[(nodes.Count + nodes.Mirrors.Images * targets) * PointLength];
        void Write(int node, int image, int at, int stride)
        {
            nodes.Position(node, image, nodes.Mesh.Origin).Write(geometry, at, stride);
            nodes.Mirrors.Reflect(image, nodes[node].Normal).Write(geometry, at + 3 * stride, stride);
        }

        for (int node = 0; node < nodes.Count; node++)
        {
            Write(node, 0, node * PointLength, 1);
        }

        for (int k = 0; k < nodes.Mirrors.Images * targets; k++)
        {
            int lane = k % Block.Size;
            int at = (nodes.Count + k - lane) * PointLength + lane;
            Write(nodes.InBlock(k % targets / Block.Size, lane), k / targets, at, Block.Size);
        }

        return geometry;
    }

    /// <summary>
    /// Each task takes the near entries in its chunk of patches, and sums directly over the sources between them.
    /// </summary>
    public static double[] Tasks(NearPairs pairs, int chunks)
    {
        (Nodes nodes, int patches) = (pairs.Nodes, pairs.Planners.Length);
        List<int>[] nearPatches = [.. Enumerable.Range(0, nodes.Blocks).Select(_ => new List<int>())];
        for (int patch = 0; patch < patches; patch++)
        {
            Array.ForEach(pairs.BlocksNear(patch), block => nearPatches[block].Add(patch));
        }

        var plan = new List<double>(new double[3 * chunks * nodes.Blocks]);
        for (int task = 0; task < chunks * nodes.Blocks; task++)
        {
            (int chunk, int block) = Math.DivRem(task, nodes.Blocks);
            (int first, int end) = ((int)((long)chunk * patches / chunks), (int)((chunk + 1L) * patches / chunks));
            List<int> near = nearPatches[block].FindAll(patch => patch >= first && patch < end);
            plan[3 * task] = plan.Count;
            int start = first;
            foreach (int stop in near.Append(end))
            {
                if (stop > start)
                {
                    plan.AddRange([start * nodes.PerPatch, stop * nodes.PerPatch]);
                }

                start = stop + 1;
            }

            plan[3 * task + 1] = plan.Count;
            near.ForEach(patch => plan.AddRange([pairs.Entry(patch, block), patch * nodes.PerPatch]));
            plan[3 * task + 2] = plan.Count;
        }

        return [.. plan];
    }
}
