namespace GpuBim.Tables;

/// <summary>How far the building of a table has got.</summary>
public readonly record struct TableProgress
{
    internal TableProgress(int solved, int planned, int resumed, ErrorEstimate? error)
    {
        Solved = solved;
        Planned = planned;
        Resumed = resumed;
        Error = error;
    }

    /// <summary>The solves that are finished, those of earlier runs included.</summary>
    public int Solved { get; internal init; }

    /// <summary>The solves that the next check needs; if it fails, more follow.</summary>
    public int Planned { get; internal init; }

    /// <summary>The solves that earlier runs left.</summary>
    public int Resumed { get; internal init; }

    /// <summary>The least error that a check has found so far; null before the first.</summary>
    public ErrorEstimate? Error { get; internal init; }
}
