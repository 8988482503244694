using System.Runtime.InteropServices;
using GpuBim.Kernels.Launching;
using GpuBim.Kernels.Operators;

namespace GpuBim.Operators.Sums;

/// <summary>Describes one launch of <see cref="Matvec{TForm, TColumns}"/>.</summary>
/// <param name="Layout">Its tasks.</param>
/// <param name="Pairs">The cost that the device is told for one group of columns, in evaluations of the kernel.</param>
internal readonly record struct SumLaunch(MatvecLayout Layout, double Pairs);

/// <summary>
/// Writes the Plan buffer that <see cref="MatvecLayout"/> describes, and adds the targets of its tasks to the geometry.
/// </summary>
internal sealed class SumTasks(SumPlan plan, SumGeometry geometry)
{
    /// <summary>
    /// A device cuts a long launch into pieces with equal numbers of tasks, as if all tasks cost the same. The cost that it is
    /// told is raised until no piece can have more than this many times the work that it expects. The value is a choice: a
    /// display driver's time limit is about ten times the expected length of a piece.
    /// </summary>
    private const double MaxImbalance = 3;

    /// <summary>This is the buffer so far. It starts with the first source of each patch, and then of each expansion.</summary>
    public List<int> Integers { get; } = [.. plan.PatchSizes.Starts, .. plan.ExpansionSizes.Starts];

    /// <summary>Adds the numbers of some expansions, and returns the index of the first.</summary>
    public int AddCellList(Expansion[] expansions)
    {
        int first = Integers.Count;
        Integers.AddRange(expansions.Select(expansion => expansion.Number));
        return first;
    }

    /// <summary>Adds the tasks that sum at the check points of some expansions, by expansion and then by block.</summary>
    public SumLaunch AddAtCheckPoints(Expansion[] expansions)
    {
        ProxySphere sphere = ProxySphere.Of(plan.Degree);
        int blocks = plan.PointsPerExpansion / Block.Size;
        var tasks = new SumTask[expansions.Length * blocks];
        for (int k = 0; k < expansions.Length; k++)
        {
            Vector3D[] checkPoints = expansions[k].CheckPoints(sphere);
            for (int block = 0; block < blocks; block++)
            {
                int rows = geometry.AddTargets(checkPoints.AsSpan(block * Block.Size), directions: []);
                tasks[k * blocks + block] = new(rows, expansions[k].Sources);
            }
        }

        return AddTasks(tasks);
    }

    /// <summary>
    /// Adds the tasks that sum at the targets, by chunk, then by image, then by block. Cutting each block's sources into chunks
    /// lets a small problem fill a GPU.
    /// </summary>
    public SumLaunch AddAtTargets(TargetPoints targets, bool hasDirections, int chunks)
    {
        int blocks = plan.SourcesOfBlocks.Length;
        var tasks = new SumTask[chunks * blocks];
        for (int block = 0; block < blocks; block++)
        {
            int first = block * Block.Size;
            ReadOnlySpan<Vector3D> directions = hasDirections ? targets.Directions.AsSpan(first) : [];
            int rows = geometry.AddTargets(targets.Positions.AsSpan(first), directions);
            SourceSet sources = plan.SourcesOfBlocks[block];
            for (int chunk = 0; chunk < chunks; chunk++)
            {
                tasks[chunk * blocks + block] = new(rows, chunks == 1 ? sources : plan.Chunk(sources, chunk, chunks));
            }
        }

        return AddTasks(tasks);
    }

    /// <summary>Adds a <see cref="MatvecTask"/> for each task, and after them their lists of ranges.</summary>
    private SumLaunch AddTasks(SumTask[] tasks)
    {
        int firstTask = Integers.Count;
        CollectionsMarshal.SetCount(Integers, firstTask + tasks.Length * MatvecTask.Length);
        IndexRange patchList = IndexRange.Empty;
        IndexRange expansionList = IndexRange.Empty;
        SourceSet? previous = null;
        double totalPairs = 0;
        double maxPairs = 0;
        for (int task = 0; task < tasks.Length; task++)
        {
            // Consecutive tasks often have the very same array of ranges, and then share one list.
            SourceSet sources = tasks[task].Sources;
            if (!ReferenceEquals(sources.Patches, previous?.Patches))
            {
                patchList = AddList(sources.Patches);
            }

            if (!ReferenceEquals(sources.Expansions, previous?.Expansions))
            {
                expansionList = AddList(sources.Expansions);
            }

            previous = sources;
            int header = firstTask + task * MatvecTask.Length;
            Integers[header + MatvecTask.Targets] = tasks[task].TargetRows;
            SetRange(header + MatvecTask.Patches, patchList);
            SetRange(header + MatvecTask.Expansions, expansionList);

            double pairs = Block.Size * plan.PointsIn(sources);
            totalPairs += pairs;
            maxPairs = Math.Max(maxPairs, pairs);
        }

        var layout = new MatvecLayout(geometry.Patches, geometry.Expansions, firstTask, tasks.Length);
        return new(layout, Math.Max(totalPairs, tasks.Length * maxPairs / MaxImbalance));
    }

    /// <summary>Adds ranges of cells, and returns the part of the buffer that they take.</summary>
    private IndexRange AddList(IndexRange[] ranges)
    {
        // An IndexRange lies in memory as a PlanRange does.
        int first = Integers.Count;
        Integers.AddRange(MemoryMarshal.Cast<IndexRange, int>(ranges.AsSpan()));
        return new(first, Integers.Count);
    }

    private void SetRange(int index, IndexRange range)
    {
        Integers[index + PlanRange.First] = range.First;
        Integers[index + PlanRange.End] = range.End;
    }

    /// <summary>A task sums some sources at the block of targets whose rows start at an index of the geometry.</summary>
    private readonly record struct SumTask(int TargetRows, SourceSet Sources);
}
