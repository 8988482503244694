using System.Runtime.CompilerServices;
using GpuBim.Devices;
using GpuBim.Kernels.Launching;
using GpuBim.Kernels.Operators;

namespace GpuBim.Operators.Sums;

/// <summary>Describes one launch of <see cref="Matvec{TForm, TColumns}"/>.</summary>
/// <param name="Layout">Its tasks.</param>
/// <param name="Parts">The parts that they write.</param>
/// <param name="Pairs">The cost that the device is told for one group of columns, in evaluations of the kernel.</param>
internal readonly record struct SumLaunch(MatvecLayout Layout, PartList Parts, double Pairs);

/// <summary>
/// Writes the Plan buffer that <see cref="MatvecLayout"/> describes, and adds the targets of its tasks to the geometry.
/// </summary>
internal sealed class SumTasks(SumPlan plan, SumGeometry geometry, bool inFloats, Device device)
{
    /// <summary>This is the buffer so far. It starts with the first source of each patch, and then of each expansion.</summary>
    public ScratchList<int> Integers { get; } = TablesOf(plan);

    /// <summary>Adds the numbers of some expansions, and returns the index of the first.</summary>
    public int AddCellList(Expansion[] expansions)
    {
        int first = Integers.Count;
        Integers.AddRange(Array.ConvertAll(expansions, expansion => expansion.Number));
        return first;
    }

    /// <summary>Adds the tasks that sum at the check points of some expansions, by expansion and then by block.</summary>
    public SumLaunch AddAtCheckPoints(Expansion[] expansions)
    {
        ProxySphere sphere = ProxySphere.Of(plan.Degree);
        int blocks = plan.PointsPerExpansion / Block.Size;
        var sums = new BlockSum[expansions.Length * blocks];
        for (int k = 0; k < expansions.Length; k++)
        {
            Vector3D[] checkPoints = expansions[k].CheckPoints(sphere);
            for (int block = 0; block < blocks; block++)
            {
                int rows = geometry.AddTargets(checkPoints.AsSpan(block * Block.Size), directions: []);
                sums[k * blocks + block] = new(rows, expansions[k].Sources);
            }
        }

        return AddTasks(sums, images: 1, meanPoints: expansions.Average(expansion => plan.PointsIn(expansion.Sources)));
    }

    /// <summary>Adds the tasks that sum at the targets. All images of a block give parts of the same result.</summary>
    public SumLaunch AddAtTargets(TargetPoints targets, bool hasDirections)
    {
        var sums = new BlockSum[plan.SourcesOfBlocks.Length];
        for (int k = 0; k < sums.Length; k++)
        {
            (int block, int image) = Math.DivRem(k, targets.Images);
            int index = image * targets.Blocks + block;
            ReadOnlySpan<Vector3D> directions = hasDirections ? targets.Directions.AsSpan(index * Block.Size) : [];
            int rows = geometry.AddTargets(targets.Positions.AsSpan(index * Block.Size), directions);
            sums[k] = new(rows, plan.SourcesOfBlocks[index]);
        }

        return AddTasks(sums, targets.Images, plan.SourcesOfBlocks.Average(plan.PointsIn));
    }

    private static ScratchList<int> TablesOf(SumPlan plan)
    {
        var integers = new ScratchList<int>();
        integers.AddRange(plan.PatchSizes.Starts);
        integers.AddRange(plan.ExpansionSizes.Starts);
        return integers;
    }

    /// <summary>
    /// Adds the lists of ranges of some sums, a <see cref="MatvecTask"/> for each list, and the table of parts.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private SumLaunch AddTasks(BlockSum[] sums, int images, double meanPoints)
    {
        var schedule = new TaskSchedule(device, MatvecTask.Length);
        double pointsPerTask = TaskSchedule.CostOfTask(device, sums.Length, meanPoints);
        var patchLists = new CellLists(plan.PatchSizes, pointsPerTask, Integers);
        var expansionLists = new CellLists(plan.ExpansionSizes, pointsPerTask, Integers);
        for (int k = 0; k < sums.Length; k++)
        {
            Schedule(sums[k].TargetRows, MatvecTask.OfPatches, patchLists.Of(sums[k].Sources.Patches));
            Schedule(sums[k].TargetRows, MatvecTask.OfExpansions, expansionLists.Of(sums[k].Sources.Expansions));
            if ((k + 1) % images == 0)
            {
                schedule.EndResult();
            }
        }

        var layout = new MatvecLayout(geometry.Patches, geometry.Expansions, schedule.WriteTasks(Integers), schedule.Tasks);
        int bits = inFloats ? PartList.FloatBits : PartList.DoubleBits;
        var parts = new PartList(sums.Length / images, schedule.Tasks, table: Integers.Count, bits);
        Integers.AddRange(schedule.FirstParts);
        return new(layout, parts, schedule.Pairs);

        void Schedule(int targetRows, int kind, ReadOnlySpan<CellList> lists)
        {
            foreach (CellList list in lists)
            {
                schedule.Add(list.Points, key: 2 * list.Points + kind, targetRows, kind, list.First, list.End);
            }
        }
    }

    /// <summary>Some sources are summed at the block of targets whose rows start at an index of the geometry.</summary>
    private readonly record struct BlockSum(int TargetRows, SourceSet Sources);
}
