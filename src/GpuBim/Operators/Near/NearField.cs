using GpuBim.Devices;
using GpuBim.Discretization.Polar;
using GpuBim.Kernels.Charts;
using GpuBim.Kernels.Launching;
using GpuBim.Kernels.Operators;

namespace GpuBim.Operators.Near;

/// <summary>
/// The weights of all near pairs, on the device: the host plans a batch of entries, and the device integrates it. The batches
/// share their memory, since touching fresh pages would cost as much as the planning.
/// </summary>
internal sealed class NearField(NearPairs pairs, LayerForm form, Job job) : IDisposable
{
    /// <summary>A batch is so many runs of patches, which the threads plan side by side.</summary>
    private const int RunsPerBatch = 32;

    /// <summary>The cost of a quadrature point, in pair sums.</summary>
    private const double PairsPerPoint = 6;

    private readonly NearPlan[] plans = [.. Enumerable.Range(0, RunsPerBatch).Select(_ => new NearPlan())];
    private (DeviceBuffer? Buffer, int Length) uploaded;

    public static void Integrate(NearPairs pairs, LayerForm form, DeviceBuffer weights, Job job)
    {
        using var memory = new DeviceScope(job.Device);
        using var field = new NearField(pairs, form, job);
        DeviceBuffer charts = memory.Upload(pairs.Nodes.Mesh.Charts());
        foreach (Range[] batch in field.Runs().Chunk(RunsPerBatch))
        {
            field.Integrate(batch, charts, weights);
        }
    }

    public void Dispose()
    {
        uploaded.Buffer?.Dispose();
        Array.ForEach(plans, plan => plan.Dispose());
    }

    /// <summary>
    /// Runs of patches with enough entries that a batch fills the device, or on a processor stays in its cache.
    /// </summary>
    private IEnumerable<Range> Runs()
    {
        int entries = Math.Clamp(job.Device.ItemsToFill / (RunsPerBatch * Block.Size), 32, 256);
        for (int first = 0, end = 0; pairs.FirstEntry(first) < pairs.Count; first = end)
        {
            while (end < pairs.Nodes.Patches && pairs.FirstEntry(end) - pairs.FirstEntry(first) < entries)
            {
                end++;
            }

            yield return first..end;
        }
    }

    private void Integrate(Range[] runs, DeviceBuffer charts, DeviceBuffer weights)
    {
        (int first, int end) = (pairs.FirstEntry(runs[0].Start.Value), pairs.FirstEntry(runs[^1].End.Value));
        job.Report(SolverStage.Planning, pairs.Nodes.Count, fraction: (double)first / pairs.Count);
        job.Device.Workers.For(runs.Length, k => Plan(runs[k], plans[k]), job.Cancellation);

        job.Report(SolverStage.Integrating, pairs.Nodes.Count, fraction: (double)first / pairs.Count);
        using var memory = new DeviceScope(job.Device);
        DeviceBuffer plan = Upload(plans[..runs.Length], end - first);
        Operands<DeviceBuffer> operands = new(charts, plan, memory.Upload(pairs.Rules.Table()), plan, weights);
        (int order, double cost) = (pairs.Nodes.Order, PairsPerPoint * plans[..runs.Length].Sum(run => run.Points));
        if (pairs.Nodes.Mesh is PolarMesh)
        {
            job.Device.Launch(new NearIntegrals<OnEllipsoid>(order, first), operands, end - first, cost, job.Cancellation);
        }
        else
        {
            job.Device.Launch(new NearIntegrals<OnFace>(order, first), operands, end - first, cost, job.Cancellation);
        }
    }

    private void Plan(Range patches, NearPlan plan)
    {
        plan.Clear();
        for (int patch = patches.Start.Value; patch < patches.End.Value; patch++)
        {
            if (pairs.BlocksNear(patch).Length > 0)
            {
                pairs.Planner(patch).Plan(pairs.BlocksNear(patch), form, patch * Chart.Length, plan);
            }
        }
    }

    private DeviceBuffer Upload(NearPlan[] written, int entries)
    {
        var index = new List<double>(entries * NearIntegrals.EntryLength);
        int offset = index.Capacity, length = offset + written.Sum(plan => plan.Values.Length);
        if (length > uploaded.Length)
        {
            uploaded.Buffer?.Dispose();
            uploaded = default;
            uploaded = (job.Device.Allocate(length + length / 2), length + length / 2);
        }

        foreach (NearPlan plan in written)
        {
            plan.Entries.ForEach(entry => index.AddRange([offset + entry.Start, offset + entry.End, entry.Chart]));
            uploaded.Buffer!.Write(plan.Values, offset);
            offset += plan.Values.Length;
        }

        uploaded.Buffer!.Write([.. index]);
        return uploaded.Buffer;
    }
}
