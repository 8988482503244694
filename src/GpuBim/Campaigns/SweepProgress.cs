namespace GpuBim.Campaigns;

/// <summary>How far a sweep has got with its shard. Every point that it counts as finished is on the disk.</summary>
public readonly record struct SweepProgress
{
    internal SweepProgress(int total, int finished, int resumed, int failed, double fraction, TimeSpan? timeLeft)
    {
        Total = total;
        Finished = finished;
        Resumed = resumed;
        Failed = failed;
        Fraction = fraction;
        TimeLeft = timeLeft;
    }

    /// <summary>The points of the shard.</summary>
    public int Total { get; internal init; }

    /// <summary>Those that are finished, whether ok or failed.</summary>
    public int Finished { get; internal init; }

    /// <summary>Those of the finished that earlier runs left.</summary>
    public int Resumed { get; internal init; }

    /// <summary>Those of the finished that failed.</summary>
    public int Failed { get; internal init; }

    /// <summary>The finished part of the estimated cost.</summary>
    public double Fraction { get; internal init; }

    /// <summary>An estimate from the pace of this run; null until it has finished a point.</summary>
    public TimeSpan? TimeLeft { get; internal init; }
}
