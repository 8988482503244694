namespace GpuBim.Devices;

/// <summary>What every stage of one solve needs: the device, and the way to report progress and to be cancelled.</summary>
internal sealed record Job(Device Device, IProgress<SolverProgress>? Progress = null, CancellationToken Cancellation = default)
{
    public void Report(SolverStage stage, int unknowns, int iteration = 0, double fraction = 0)
    {
        Cancellation.ThrowIfCancellationRequested();
        Progress?.Report(new(stage, unknowns, iteration, fraction));
    }
}
