using GpuBim.Devices;
using GpuBim.Discretization.Polar;
using GpuBim.Kernels.Charts;
using GpuBim.Kernels.Launching;
using GpuBim.Kernels.Operators;

namespace GpuBim.Operators.Near;

/// <summary>
/// The weights of all near pairs, on the device: the host plans a batch of patches, and the device integrates it.
/// </summary>
internal static class NearField
{
    /// <summary>The plan of this many entries takes some tens of megabytes.</summary>
    private const int EntriesPerBatch = 8192;

    /// <summary>The cost of a quadrature point, in pair sums.</summary>
    private const double PairsPerPoint = 6;

    public static void Integrate(NearPairs pairs, LayerForm form, DeviceBuffer weights, Job job)
    {
        Device device = job.Device;
        using var memory = new DeviceScope(device);
        DeviceBuffer charts = memory.Upload(pairs.Nodes.Mesh.Charts());
        for (int first = 0, end = 0; pairs.FirstEntry(first) < pairs.Count; first = end)
        {
            while (end < pairs.Nodes.Patches && pairs.FirstEntry(end) - pairs.FirstEntry(first) < EntriesPerBatch)
            {
                end++;
            }

            double done = (double)pairs.FirstEntry(first) / pairs.Count;
            job.Report(SolverStage.Planning, pairs.Nodes.Count, fraction: done);
            PatchPlan[] plans = device.Workers.Map(
                end - first, k => pairs.Planner(first + k).Plan(pairs.BlocksNear(first + k), form), job.Cancellation);

            job.Report(SolverStage.Integrating, pairs.Nodes.Count, fraction: done);
            int entries = pairs.FirstEntry(end) - pairs.FirstEntry(first);
            using var batch = new DeviceScope(device);
            DeviceBuffer plan = Upload(plans, first, entries, batch), rules = batch.Upload(pairs.Rules.Table());
            Operands<DeviceBuffer> operands = new(charts, plan, rules, plan, weights);
            double cost = PairsPerPoint * plans.Sum(patch => patch.Points);
            (int order, int firstEntry) = (pairs.Nodes.Order, pairs.FirstEntry(first));
            if (pairs.Nodes.Mesh is PolarMesh)
            {
                device.Launch(new NearIntegrals<OnEllipsoid>(order, firstEntry), operands, entries, cost, job.Cancellation);
            }
            else
            {
                device.Launch(new NearIntegrals<OnFace>(order, firstEntry), operands, entries, cost, job.Cancellation);
            }
        }
    }

    private static DeviceBuffer Upload(PatchPlan[] plans, int firstPatch, int entries, DeviceScope memory)
    {
        var index = new List<double>(entries * NearIntegrals.EntryLength);
        int offset = index.Capacity;
        DeviceBuffer buffer = memory.Allocate(offset + plans.Sum(plan => plan.Values.Length));
        foreach ((int k, PatchPlan plan) in plans.Index())
        {
            foreach ((int start, int end) in plan.Entries)
            {
                index.AddRange([offset + start, offset + end, (firstPatch + k) * Chart.Length]);
            }

            buffer.Write(plan.Values, offset);
            offset += plan.Values.Length;
            plan.Dispose();
        }

        buffer.Write([.. index]);
        return buffer;
    }
}
