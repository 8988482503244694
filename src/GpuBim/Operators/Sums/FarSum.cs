using GpuBim.Devices;
using GpuBim.Kernels.Launching;
using GpuBim.Kernels.Operators;
using GpuBim.Numerics;

namespace GpuBim.Operators.Sums;

/// <summary>What a far sum computes, for how many columns in whole groups, and in which precision.</summary>
internal readonly record struct FarSetting(LayerForm Form, int Columns, bool InFloats);

/// <summary>The sum over the points of far patches, directly or through expansions, in doubles or in floats.</summary>
internal sealed class FarSum
{
    private readonly FarSetting setting;
    private readonly CellSizes patches;
    private readonly int[] order;
    private readonly ProxyStages? stages;
    private readonly SumLaunch launch;
    private readonly Operands<DeviceBuffer> operands;
    private readonly Packed strengths;
    private readonly int parts;

    /// <summary>The kernel in the unit of length of the geometry.</summary>
    private readonly double unit;

    public FarSum(SourcePoints sources, TargetPoints targets, SumPlan plan, FarSetting setting, DeviceScope memory, Job job)
    {
        (this.setting, order, patches) = (setting, plan.Order, sources.Patches);
        var kernels = new SumKernels(setting.Columns, setting.InFloats, job);
        int chunks = Chunks(job.Device, kernels.Groups(setting.Columns) * (double)targets.Positions.Length, order.Length);
        var geometry = new SumGeometry(sources, targets, plan, setting.Form, setting.Columns, setting.InFloats);
        var tasks = new SumTasks(plan, geometry);
        stages = plan.Stages is [] ? null : new(plan, tasks, setting, geometry.Unit, memory);
        launch = tasks.AtTargets(targets, setting.Form == LayerForm.Adjoint, chunks);
        (parts, unit) = (chunks * targets.Images, Math.Pow(geometry.Unit, setting.Form == LayerForm.SingleLayer ? -1 : -2));
        strengths = new(setting.InFloats, geometry.Expansions.Strengths);
        (DeviceBuffer numbers, Cells proxies) = (geometry.Numbers.Upload(memory), geometry.Expansions);
        long inputs = proxies.Strengths + (long)setting.Columns * proxies.Sources;
        operands = new(
            numbers,
            Packed.Upload(tasks.Integers, memory),
            numbers,
            memory.Allocate(Packed.Words(setting.InFloats, inputs)),
            memory.Allocate(Packed.Words(setting.InFloats, (long)setting.Columns * launch.Layout.Tasks * Block.Size)));
    }

    /// <summary>The result of <see cref="Run"/>, which <see cref="NearSum{TColumns}"/> adds up.</summary>
    public DeviceBuffer Parts => operands.Output;

    /// <summary>Into how many chunks the sources are cut, for a launch of so many items to fill a device.</summary>
    public static int Chunks(Device device, double items, double patches) =>
        (int)Math.Max(1, Math.Min(Math.Ceiling(device.ItemsToFill / items), patches));

    /// <summary>Sums columns of strengths, one for each source.</summary>
    public FarParts Run(double[][] columns, SumKernels kernels)
    {
        double size = setting.InFloats ? SumGeometry.PowerOfTwo(columns.Max(column => Dense.Norm(column))) : 1;
        strengths.Interleave(columns, kernels.Width, patches, order, 1 / size);
        strengths.WriteTo(operands.Input);
        stages?.Run(kernels, operands, kernels.Groups(columns.Length));
        kernels.Matvec(setting.Form, launch, operands, kernels.Groups(columns.Length));
        return new(parts, setting.InFloats ? 32 : 64, size * unit);
    }
}
