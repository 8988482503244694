namespace GpuBim.Campaigns;

/// <summary>
/// Points that one solve or one fit gives together. It is never split, so its digits cannot depend on who runs it.
/// </summary>
/// <param name="First">The first point.</param>
/// <param name="Stride">The step from one point to the next.</param>
/// <param name="Count">The number of points.</param>
/// <param name="Cost">Its estimated cost, from <see cref="Costs"/>.</param>
/// <param name="Solve">Gives the outcome of each point.</param>
internal sealed record Batch(
    int First, int Stride, int Count, long Cost, Func<SolverOptions, CancellationToken, IEnumerable<Outcome>> Solve)
{
    public IEnumerable<int> Points => Enumerable.Range(0, Count).Select(i => First + i * Stride);
}
