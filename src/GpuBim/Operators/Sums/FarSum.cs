using GpuBim.Devices;
using GpuBim.Kernels.Launching;
using GpuBim.Kernels.Operators;
using GpuBim.Numerics;

namespace GpuBim.Operators.Sums;

/// <summary>Says what the buffers of a far sum are laid out for.</summary>
/// <param name="Form">The kernel.</param>
/// <param name="Columns">The largest number of columns, rounded up to whole groups.</param>
/// <param name="InFloats">Whether the sum runs in floats instead of doubles.</param>
/// <param name="InFloatPairs">Whether pairs of floats stand in for its doubles.</param>
internal readonly record struct FarSettings(LayerForm Form, int Columns, bool InFloats, bool InFloatPairs);

/// <summary>Locates the result of a far sum on its device.</summary>
/// <param name="List">Which parts belong to each block of targets.</param>
/// <param name="Rows">The parts.</param>
/// <param name="Plan">The buffer that holds the table of the list.</param>
/// <param name="Scale">The factor that undoes the scaling of the sum's lengths and strengths.</param>
internal readonly record struct FarParts(PartList List, DeviceBuffer Rows, DeviceBuffer Plan, double Scale);

/// <summary>Carries out a <see cref="SumPlan"/> on a device: it sums the kernel over the points of the far patches.</summary>
internal sealed class FarSum
{
    private readonly FarSettings settings;
    private readonly ExpansionStages? expansions;
    private readonly SumLaunch atTargets;
    private readonly Operands<DeviceBuffer> operands;
    private readonly StagingBuffer strengths;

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
        var tasks = new SumTasks(plan, geometry, settings.InFloats, job.Device);
        if (plan.Stages.Length > 0)
        {
            expansions = new(plan, tasks, settings, geometry.LengthUnit, memory);
        }

        atTargets = tasks.AddAtTargets(targets, hasDirections: settings.Form == LayerForm.Adjoint);

        // The host stages only the strengths of the patches. Those of the expansions, which follow them, stay on the device.
        strengths = new(settings.InFloats, geometry.Expansions.Strengths);
        long inputs = geometry.Expansions.Strengths + (long)settings.Columns * geometry.Expansions.Sources;

        // The sums at the check points and at the targets take turns in one buffer of parts.
        int parts = Math.Max(1, Math.Max(atTargets.Parts.Count, expansions?.MaxParts ?? 0));
        long outputs = (long)settings.Columns * parts * Block.Size;
        DeviceBuffer positions = geometry.Numbers.Upload(memory);
        operands = new(
            geometry: positions,
            plan: StagingBuffer.Upload(tasks.Integers, memory),
            weights: positions, // The kernel reads no weights, but every operand needs a buffer.
            input: memory.Allocate(StagingBuffer.DoublesFor(inputs, settings.InFloats)),
            output: memory.Allocate(StagingBuffer.DoublesFor(outputs, settings.InFloats)));
    }

    /// <summary>Sums some columns of strengths, and leaves the parts of the result on the device.</summary>
    public FarParts Run(double[][] columns, SumKernels kernels)
    {
        // Strengths are scaled into the range of floats, as lengths are.
        double strengthUnit = SumGeometry.PowerOfTwoNear(columns.Max(column => Dense.Norm(column)));
        strengths.Interleave(columns, kernels.Width, pointsByRank, 1 / strengthUnit);
        strengths.WriteTo(operands.Input);
        expansions?.Run(kernels, operands);
        kernels.Matvec(settings.Form, atTargets, operands);
        return new(atTargets.Parts, operands.Output, operands.Plan, strengthUnit * kernelScale);
    }
}
