using GpuBim.Kernels.Launching;

namespace GpuBim.Devices;

/// <summary>Says whether pairs of floats take the place of doubles, in the kernels that allow it.</summary>
internal enum FloatPairUse
{
    Never,

    /// <summary>
    /// A mesh may choose them. ILGPU takes several seconds to compile each such kernel, which only a long run repays, so the user
    /// must ask for it.
    /// </summary>
    Allowed,

    /// <summary>The mesh has chosen them.</summary>
    Chosen,
}

/// <summary>What every stage of one solve needs: the device, and the way to report progress and to be cancelled.</summary>
internal sealed record Job(Device Device, IProgress<SolverProgress>? Progress = null, CancellationToken Cancellation = default)
{
    /// <summary>Whether the iterations do their far sums in floats.</summary>
    public bool IsMixed { get; init; }

    public FloatPairUse FloatPairs { get; init; }

    /// <summary>Launches a kernel on so many blocks, in doubles or in pairs of floats.</summary>
    public void Launch<TKernel>(TKernel kernel, Operands<DeviceBuffer> operands, int blocks, double pairs)
        where TKernel : unmanaged, IFloatPairKernel
    {
        if (FloatPairs == FloatPairUse.Chosen)
        {
            Device.Launch(new InFloatPairs<TKernel>(kernel), operands, blocks, pairs, Cancellation);
        }
        else
        {
            Device.Launch(kernel, operands, blocks, pairs, Cancellation);
        }
    }

    /// <summary>What an iteration tells of its count and its residual, on the way to a goal.</summary>
    public Action<int, double> Iterating(int unknowns, double goal) => (iteration, residual) =>
        Report(SolverStage.Solving, unknowns, iteration, Math.Clamp(Math.Log(residual) / Math.Log(goal), 0, 1));

    public void Report(SolverStage stage, int unknowns, int iteration = 0, double fraction = 0)
    {
        Cancellation.ThrowIfCancellationRequested();
        Progress?.Report(new(stage, unknowns, iteration, fraction));
    }
}
