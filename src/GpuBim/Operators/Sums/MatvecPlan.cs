using GpuBim.Kernels.Launching;
using GpuBim.Kernels.Operators;

namespace GpuBim.Operators.Sums;

/// <summary>Writes the buffers that <see cref="MatvecLayout"/> describes.</summary>
internal static class MatvecPlan
{
    private const int PointLength = MatvecLayout.PointLength;

    public static double[] Geometry(SourcePoints sources, TargetPoints targets)
    {
        int count = sources.Positions.Length;
        var geometry = new double[(count + targets.Positions.Length) * PointLength];
        for (int k = 0; k < count; k++)
        {
            sources.Positions[k].Write(geometry, k * PointLength);
            sources.Normals[k].Write(geometry, k * PointLength + 3);
        }

        for (int k = 0; k < targets.Positions.Length; k++)
        {
            int lane = k % Block.Size, at = (count + k - lane) * PointLength + lane;
            targets.Positions[k].Write(geometry, at, Block.Size);
            targets.Directions[k].Write(geometry, at + 3 * Block.Size, Block.Size);
        }

        return geometry;
    }

    /// <summary>
    /// Each task takes the near entries in its chunk of patches, and sums directly over the sources between them.
    /// </summary>
    public static double[] Tasks(SourcePoints sources, TargetPoints targets, int chunks)
    {
        int patches = sources.Bodies.Length;
        var plan = new List<double>(new double[3 * chunks * targets.Blocks]);
        for (int task = 0; task < chunks * targets.Blocks; task++)
        {
            (int chunk, int block) = Math.DivRem(task, targets.Blocks);
            (int first, int end) = ((int)((long)chunk * patches / chunks), (int)((chunk + 1L) * patches / chunks));
            NearEntry[] near = Array.FindAll(targets.Near[block], entry => entry.Patch >= first && entry.Patch < end);
            plan[3 * task] = plan.Count;
            for (int patch = first, start = first, next = 0; patch <= end; patch++)
            {
                bool isNear = next < near.Length && near[next].Patch == patch;
                if (patch == end || isNear || sources.Bodies[patch] == targets.SkippedBodies[block])
                {
                    plan.AddRange(patch > start ? [start * sources.PerPatch, patch * sources.PerPatch] : []);
                    (start, next) = (patch + 1, isNear ? next + 1 : next);
                }
            }

            plan[3 * task + 1] = plan.Count;
            Array.ForEach(near, entry => plan.AddRange([entry.Entry, entry.Patch * sources.PerPatch]));
            plan[3 * task + 2] = plan.Count;
        }

        return [.. plan];
    }
}
