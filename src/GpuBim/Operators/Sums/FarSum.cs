using GpuBim.Devices;
using GpuBim.Kernels.Launching;
using GpuBim.Kernels.Operators;
using GpuBim.Numerics;

namespace GpuBim.Operators.Sums;

/// <summary>Says what the buffers of a far sum are laid out for.</summary>
/// <param name="Form">The kernel.</param>
/// <param name="Columns">The largest number of columns, rounded up to whole groups.</param>
/// <param name="InFloats">Whether the sum runs in floats instead of doubles.</param>
internal readonly record struct FarSettings(LayerForm Form, int Columns, bool InFloats);

/// <summary>Carries out a <see cref="SumPlan"/> on a device: it sums the kernel over the points of the far patches.</summary>
internal sealed class FarSum
{
    private readonly FarSettings settings;
    private readonly ExpansionStages? expansions;
    private readonly SumLaunch atTargets;
    private readonly Operands<DeviceBuffer> operands;
    private readonly StagingBuffer strengths;
    private readonly int partsPerTarget;

    /// <summary>These are the points of each patch within a column of strengths, in the order of the plan.</summary>
    private readonly Range[] pointsByRank;

    /// <summary>This factor converts the kernel from the geometry's unit of length to the caller's.</summary>
    private readonly double kernelScale;

    /// <summary>Writes the geometry and the tasks of a plan to the device.</summary>
    public FarSum(SourcePoints sources, TargetPoints targets, SumPlan plan, FarSettings settings, DeviceScope memory, Job job)
    {
        this.settings = settings;
        pointsByRank = Array.ConvertAll(plan.Order, sources.Patches.PointsOf);

        var geometry = new SumGeometry(sources, targets, plan, settings);
        kernelScale = Math.Pow(geometry.LengthUnit, settings.Form == LayerForm.SingleLayer ? -1 : -2);
        var tasks = new SumTasks(plan, geometry);
        if (plan.Stages.Length > 0)
        {
            expansions = new(plan, tasks, settings, geometry.LengthUnit, memory);
        }

        double items = SumKernels.GroupsFor(settings.Columns) * (double)targets.Positions.Length;
        int chunks = Chunks(job.Device, items, plan.Order.Length);
        atTargets = tasks.AddAtTargets(targets, hasDirections: settings.Form == LayerForm.Adjoint, chunks);
        partsPerTarget = chunks * targets.Images;

        // The host stages only the strengths of the patches. Those of the expansions, which follow them, stay on the device.
        strengths = new(settings.InFloats, geometry.Expansions.Strengths);
        long inputs = geometry.Expansions.Strengths + (long)settings.Columns * geometry.Expansions.Sources;
        long outputs = (long)settings.Columns * atTargets.Layout.Tasks * Block.Size;
        DeviceBuffer positions = geometry.Numbers.Upload(memory);
        operands = new(
            geometry: positions,
            plan: StagingBuffer.Upload(tasks.Integers, memory),
            weights: positions, // The kernel reads no weights, but every operand needs a buffer.
            input: memory.Allocate(StagingBuffer.DoublesFor(inputs, settings.InFloats)),
            output: memory.Allocate(StagingBuffer.DoublesFor(outputs, settings.InFloats)));
    }

    /// <summary>This buffer receives the partial sums of <see cref="Run"/>.</summary>
    public DeviceBuffer Parts => operands.Output;

    /// <summary>
    /// Returns the number of chunks into which each target's sources must be cut, for a launch of so many items to fill a device.
    /// A patch is never cut, so there are no more chunks than patches.
    /// </summary>
    public static int Chunks(Device device, double items, double patches)
    {
        double needed = Math.Ceiling(device.ItemsToFill / items);
        return (int)Math.Max(1, Math.Min(needed, patches));
    }

    /// <summary>Sums some columns of strengths into <see cref="Parts"/>, and says how those are to be added up.</summary>
    public FarParts Run(double[][] columns, SumKernels kernels)
    {
        // Strengths are scaled into the range of floats, as lengths are.
        double strengthUnit = settings.InFloats ? SumGeometry.PowerOfTwoNear(columns.Max(column => Dense.Norm(column))) : 1;
        strengths.Interleave(columns, kernels.Width, pointsByRank, 1 / strengthUnit);
        strengths.WriteTo(operands.Input);
        expansions?.Run(kernels, operands);
        kernels.Matvec(settings.Form, atTargets, operands);
        int bits = settings.InFloats ? FarParts.FloatBits : FarParts.DoubleBits;
        return new(partsPerTarget, bits, strengthUnit * kernelScale);
    }
}
