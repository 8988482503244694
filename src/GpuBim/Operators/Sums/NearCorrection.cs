using System.Runtime.CompilerServices;
using GpuBim.Devices;
using GpuBim.Kernels.Launching;
using GpuBim.Kernels.Operators;

namespace GpuBim.Operators.Sums;

/// <summary>
/// Adds the near patches to a far sum, by their quadrature weights, and reads the result back. It is the host's side of
/// <see cref="NearSum{TColumns}"/> and <see cref="CompleteSum"/>.
/// </summary>
internal sealed class NearCorrection
{
    private readonly CellSizes patches;
    private readonly PartList parts;
    private readonly int firstTask;
    private readonly double pairs;
    private readonly Operands<DeviceBuffer> operands;
    private readonly DeviceBuffer totals;
    private readonly StagingBuffer stagedCharges;
    private readonly double[] stagedTotals;

    /// <summary>Writes the near entries to the device, and allocates buffers for so many columns in whole groups.</summary>
    public NearCorrection(CellSizes patches, TargetPoints targets, DeviceBuffer weights, int columns, DeviceScope memory, Job job)
    {
        this.patches = patches;
        var plan = new ScratchList<int>();
        var schedule = new TaskSchedule(job.Device, NearSumTask.Length);
        AddTasks(targets.Near, plan, schedule, job.Device);
        firstTask = schedule.WriteTasks(plan);
        pairs = schedule.Pairs;
        parts = new(targets.Blocks, schedule.Tasks, table: plan.Count, PartList.DoubleBits);
        plan.AddRange(schedule.FirstParts);

        // Even without any weights, each operand needs a buffer.
        int Length(long perColumn) => StagingBuffer.CheckedIndex(Math.Max(1, columns * perColumn));
        int charges = Length(parts.Count > 0 ? patches.Points : 0);
        stagedCharges = new(inFloats: false, charges);
        stagedTotals = new double[Length((long)parts.Blocks * Block.Size)];
        totals = memory.Allocate(stagedTotals.Length);
        DeviceBuffer entries = StagingBuffer.Upload(plan, memory);
        DeviceBuffer output = memory.Allocate(Length((long)parts.Count * Block.Size));
        operands = new(geometry: entries, entries, weights, input: memory.Allocate(charges), output);
    }

    /// <summary>Returns the complete sum of each column at each target, given the parts of its far sum.</summary>
    public double[][] Complete(FarParts far, double[][] charges, SumKernels kernels)
    {
        if (parts.Count > 0)
        {
            stagedCharges.Interleave(charges, kernels.Width, [Range.All], factor: 1);
            stagedCharges.WriteTo(operands.Input);
            kernels.NearSum(firstTask, parts.Count, patches.Points, operands, pairs);
        }

        kernels.Complete(far, parts, new(far.Rows, far.Plan, operands.Plan, operands.Output, totals));

        int targets = parts.Blocks * Block.Size;
        var sums = new double[charges.Length][];
        totals.Read(stagedTotals.AsSpan(0, sums.Length * targets));
        for (int column = 0; column < sums.Length; column++)
        {
            sums[column] = stagedTotals.AsSpan(column * targets, targets).ToArray();
        }

        return sums;
    }

    /// <summary>
    /// Adds the entries that have weights, and cuts those of each block into tasks with equal numbers of nodes.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddTasks(NearEntry[][] near, ScratchList<int> plan, TaskSchedule schedule, Device device)
    {
        double nodesPerTask = TaskSchedule.CostOfTask(device, near.Length, near.Average(NodesOf));
        foreach (NearEntry[] entries in near)
        {
            var shares = new EqualShares(NodesOf(entries), nodesPerTask);
            int first = plan.Count;
            foreach (NearEntry entry in entries)
            {
                if (entry.HasWeights)
                {
                    int nodes = patches.PointsIn(entry.Patch);
                    plan.Add(entry.Weights, patches.Starts[entry.Patch], nodes);
                    if (shares.Take(nodes) is > 0 and int ofTask)
                    {
                        schedule.Add(cost: ofTask, key: ofTask, first, plan.Count);
                        first = plan.Count;
                    }
                }
            }

            schedule.EndResult();
        }
    }

    private int NodesOf(NearEntry[] entries)
    {
        int nodes = 0;
        foreach (NearEntry entry in entries)
        {
            nodes += entry.HasWeights ? patches.PointsIn(entry.Patch) : 0;
        }

        return nodes;
    }
}
