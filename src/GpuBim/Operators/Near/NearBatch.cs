using System.Runtime.CompilerServices;
using GpuBim.Devices;
using GpuBim.Discretization.Surfaces;
using GpuBim.Kernels.Charts;
using GpuBim.Kernels.Launching;
using GpuBim.Kernels.Near;
using GpuBim.Operators.Sums;

namespace GpuBim.Operators.Near;

/// <summary>
/// A batch is some planned entries on one kind of chart, cut into the tasks of one launch. A processor takes each entry as a
/// task. On a GPU each piece is a task, or several if it is large, and pieces with the same rules run side by side. Every task
/// writes a part, and <see cref="AddUp"/> then joins the parts of each entry.
/// </summary>
internal sealed class NearBatch
{
    /// <summary>
    /// A task is cut down to this many times the cost of the median piece. The median task is then at least half as costly as the
    /// longest.
    /// </summary>
    private const double MaxCostOverMedian = 2;

    /// <summary>The median is taken from one entry in this many.</summary>
    private const int SamplingOfMedian = 16;

    private readonly Job job;
    private readonly TaskSchedule schedule;
    private readonly List<PlacedEntry> entries = [];
    private readonly int firstTask;
    private readonly double additions;
    private readonly Operands<DeviceBuffer> operands;

    /// <summary>Schedules some plans, and allocates the buffer of their parts.</summary>
    /// <param name="plans">The plans, which lie one after the other in <paramref name="uploaded"/>.</param>
    /// <param name="uploaded">Their values on the device.</param>
    /// <param name="rules">The table of quadrature rules.</param>
    /// <param name="memory">Where the buffers of the batch live.</param>
    /// <param name="job">Where it runs.</param>
    public NearBatch(NearPlan[] plans, DeviceBuffer uploaded, DeviceBuffer rules, DeviceScope memory, Job job)
    {
        this.job = job;
        schedule = new(job.Device, NearTaskLayout.Length);
        double costOfTask = schedule.Cuts ? MaxCostOverMedian * MedianCost(plans) : double.PositiveInfinity;
        var integers = new ScratchList<int>();
        entries.Capacity = plans.Sum(plan => plan.Entries.Length);
        int offset = 0;
        int output = 0;
        foreach (NearPlan plan in plans)
        {
            for (int k = 0; k < plan.Entries.Length; k++)
            {
                PlannedEntry entry = plan.Entries[k];
                int parts = AddTasks(entry, plan.PiecesOf(k), offset, output, costOfTask);
                integers.Add(output, entry.Place, entry.Size, parts);
                entries.Add(new(entry.Source, entry.Place, output));
                output = StagingBuffer.CheckedIndex(output + (long)parts * entry.Size);
            }

            offset += plan.Values.Length;
        }

        firstTask = schedule.WriteTasks(integers);
        additions = output;
        Parts = memory.Allocate(output);
        operands = new(StagingBuffer.Upload(integers, memory), uploaded, rules, input: rules, output: Parts);
    }

    public required ChartKind Kind { get; init; }

    public IReadOnlyList<PlacedEntry> Entries => entries;

    /// <summary>Gets the buffer of the parts. After <see cref="AddUp"/> it is free for other use.</summary>
    public DeviceBuffer Parts { get; }

    /// <summary>Runs a kernel some times for each task, with a buffer as its Input if it has one.</summary>
    /// <param name="kernel">Makes the kernel, given the index of the first task.</param>
    /// <param name="copies">The number of blocks for each task.</param>
    /// <param name="input">The Input.</param>
    public void Launch<TKernel>(Func<int, TKernel> kernel, int copies = 1, DeviceBuffer? input = null)
        where TKernel : unmanaged, IFloatPairKernel
    {
        var all = new Operands<DeviceBuffer>(operands.Geometry, operands.Plan, operands.Weights, input ?? operands.Input, Parts);
        job.Launch(kernel(firstTask), all, copies * schedule.Tasks, copies * schedule.Pairs);
    }

    /// <summary>Adds up the parts of each entry, at its place in a buffer.</summary>
    public void AddUp(DeviceBuffer results)
    {
        DeviceBuffer runs = operands.Geometry;
        var buffers = new Operands<DeviceBuffer>(runs, runs, runs, Parts, results);
        job.Device.Launch(default(AddRows), buffers, entries.Count, additions, job.Cancellation);
    }

    private static double MedianCost(NearPlan[] plans)
    {
        var costs = new List<double>();
        foreach (NearPlan plan in plans)
        {
            for (int k = 0; k < plan.Entries.Length; k += SamplingOfMedian)
            {
                foreach (PieceSize size in plan.PiecesOf(k))
                {
                    costs.Add(size.Cost);
                }
            }
        }

        costs.Sort();
        return costs[costs.Count / 2];
    }

    /// <summary>Adds the tasks of an entry whose parts start at an index, and returns their number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int AddTasks(in PlannedEntry entry, ReadOnlySpan<PieceSize> sizes, int offset, int output, double costOfTask)
    {
        if (!schedule.Cuts)
        {
            double cost = 0;
            foreach (PieceSize size in sizes)
            {
                cost += size.Cost;
            }

            var all = new IndexRange(entry.Start, entry.Start + sizes.Length * NearPlanLayout.PieceLength);
            AddTask(entry, offset, all, new(output, FirstLine: 0, LineStep: 1), cost, key: 0);
            return 1;
        }

        int before = schedule.Tasks;
        for (int k = 0; k < sizes.Length; k++)
        {
            int piece = entry.Start + k * NearPlanLayout.PieceLength;
            PieceSize size = sizes[k];

            // The tasks of a piece take its lines in turn.
            var pieces = new IndexRange(piece, piece + NearPlanLayout.PieceLength);
            int tasks = size.Cost <= costOfTask ? 1 : (int)Math.Min(size.Lines, Math.Ceiling(size.Cost / costOfTask));
            for (int line = 0; line < tasks; line++, output += entry.Size)
            {
                PieceSize share = tasks == 1 ? size : size with { Lines = (size.Lines - line + tasks - 1) / tasks };
                AddTask(entry, offset, pieces, new(output, FirstLine: line, LineStep: tasks), share.Cost, share.Key);
            }
        }

        return schedule.Tasks - before;
    }

    /// <summary>Adds a record of <see cref="NearTaskLayout"/>, for a plan that starts at an offset of its buffer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddTask(in PlannedEntry entry, int offset, IndexRange pieces, Part part, double cost, int key) => schedule.Add(
        cost,
        key,
        offset + pieces.First,
        offset + pieces.End,
        offset + entry.Chart,
        entry.Source.Orders.U,
        entry.Source.Orders.V,
        entry.FirstNode,
        part.Output,
        part.FirstLine,
        part.LineStep);

    /// <summary>Says where a task writes, and which lines of its pieces it takes.</summary>
    private readonly record struct Part(int Output, int FirstLine, int LineStep);
}

/// <summary>Says where the results of an entry go, and where its parts start.</summary>
internal readonly record struct PlacedEntry(SurfaceElement Source, int Place, int FirstPart);
