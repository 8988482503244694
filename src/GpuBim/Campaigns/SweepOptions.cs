namespace GpuBim.Campaigns;

/// <summary>Where a campaign runs, and which part of it. What it computes, the tolerance included, is in the campaign.</summary>
public sealed record SweepOptions
{
    /// <summary>Where the kernels run, and on how many threads; by default the sweep opens <c>auto</c>.</summary>
    public Device? Device { get; init; }

    /// <inheritdoc cref="SolverOptions.MemoryLimit"/>
    public long? MemoryLimit { get; init => field = new SolverOptions { MemoryLimit = value }.MemoryLimit; }

    /// <inheritdoc cref="SolverOptions.Precision"/>
    public Precision Precision { get; init; }

    /// <summary>The part to run; by default all.</summary>
    public Shard Shard { get; init; } = Shard.Whole;

    /// <summary>Whether to solve again the points that failed before, for want of memory, say.</summary>
    public bool RetryFailed { get; init; }
}
