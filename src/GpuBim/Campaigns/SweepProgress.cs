namespace GpuBim.Campaigns;

/// <summary>How far a sweep has got with its shard. Every point that it counts as finished is on the disk.</summary>
/// <param name="Total">The points of the shard.</param>
/// <param name="Finished">Those that are finished, whether ok or failed.</param>
/// <param name="Resumed">Those of the finished that earlier runs left.</param>
/// <param name="Failed">Those of the finished that failed.</param>
/// <param name="Fraction">The finished part of the estimated cost.</param>
/// <param name="TimeLeft">An estimate from the pace of this run; null until it has finished a point.</param>
public readonly record struct SweepProgress(
    int Total, int Finished, int Resumed, int Failed, double Fraction, TimeSpan? TimeLeft);
