using System.Runtime.CompilerServices;
using GpuBim.Devices;
using GpuBim.Discretization.Surfaces;
using GpuBim.Kernels.Charts;
using GpuBim.Kernels.Launching;
using GpuBim.Kernels.Near;
using GpuBim.Operators.Sums;

namespace GpuBim.Operators.Near;

/// <summary>
/// A batch is some planned entries on one kind of chart, cut into the tasks of one launch. A processor takes each entry as a task.
/// On a GPU each piece is a task, or several if it is large, and pieces with the same rules run side by side. Every task writes a
/// part, and <see cref="AddUp"/> then joins the parts of each entry.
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
        var integers = new List<int>();
        int offset = 0;
        int output = 0;
        foreach (NearPlan plan in plans)
        {
            foreach (PlannedEntry entry in plan.Entries)
            {
                int parts = AddTasks(plan, entry, offset, output, costOfTask);
                integers.AddRange(output, entry.Place, entry.Size, parts);
                entries.Add(new(entry.Source, entry.Place, output));
                output = StagingBuffer.CheckedIndex(output + (long)parts * entry.Size);
            }

            offset += plan.Values.Length;
        }

        firstTask = schedule.WriteTasks(integers);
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
        job.Device.Launch(new AddRows(firstRun: 0), new(runs, runs, runs, Parts, results), entries.Count, pairs: 0, job.Cancellation);
    }

    private static double MedianCost(NearPlan[] plans)
    {
        var costs = new List<double>();
        foreach (NearPlan plan in plans)
        {
            for (int k = 0; k < plan.Entries.Count; k += SamplingOfMedian)
            {
                PlannedEntry entry = plan.Entries[k];
                for (int piece = entry.Start; piece < entry.End; piece += NearPlanLayout.PieceLength)
                {
                    costs.Add(plan.SizeOf(piece, entry).Cost);
                }
            }
        }

        costs.Sort();
        return costs[costs.Count / 2];
    }

    /// <summary>Adds the tasks of an entry whose parts start at an index, and returns their number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int AddTasks(NearPlan plan, in PlannedEntry entry, int offset, int output, double costOfTask)
    {
        int before = schedule.Tasks;
        int chart = offset + entry.Chart;
        int orderU = entry.Source.Orders.U;
        int orderV = entry.Source.Orders.V;
        double whole = 0;
        for (int piece = entry.Start; piece < entry.End; piece += NearPlanLayout.PieceLength)
        {
            PieceSize size = plan.SizeOf(piece, entry);
            whole += size.Cost;

            // The tasks of a piece take its lines in turn.
            int tasks = (int)Math.Min(size.Lines, Math.Ceiling(size.Cost / costOfTask));
            for (int line = 0; line < tasks; line++, output += entry.Size)
            {
                PieceSize share = size with { Lines = (size.Lines - line + tasks - 1) / tasks };
                int first = offset + piece;
                int end = first + NearPlanLayout.PieceLength;
                schedule.Add(share.Cost, share.Key, first, end, chart, orderU, orderV, entry.FirstNode, output, line, tasks);
            }
        }

        if (!schedule.Cuts)
        {
            schedule.Add(whole, key: 0, offset + entry.Start, offset + entry.End, chart, orderU, orderV, entry.FirstNode, output, 0, 1);
        }

        return schedule.Tasks - before;
    }
}

/// <summary>Says where the results of an entry go, and where its parts start.</summary>
internal readonly record struct PlacedEntry(SurfaceElement Source, int Place, int FirstPart);
