namespace GpuBim.Devices;

/// <summary>What every stage of one solve needs: the device, and the way to report progress and to be cancelled.</summary>
internal sealed record Job(Device Device, IProgress<SolverProgress>? Progress = null, CancellationToken Cancellation = default)
{
    /// <summary>Whether the iterations do their far sums in floats.</summary>
    public bool IsMixed { get; init; }

    /// <summary>What an iteration tells of its count and its residual, on the way to a goal.</summary>
    public Action<int, double> Iterating(int unknowns, double goal) => (iteration, residual) =>
        Report(SolverStage.Solving, unknowns, iteration, Math.Clamp(Math.Log(residual) / Math.Log(goal), 0, 1));

    public void Report(SolverStage stage, int unknowns, int iteration = 0, double fraction = 0)
    {
        Cancellation.ThrowIfCancellationRequested();
        Progress?.Report(new(stage, unknowns, iteration, fraction));
    }
}
