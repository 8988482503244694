namespace GpuBim.Tables;

/// <summary>How far the building of a table has got.</summary>
/// <param name="Solved">The solves that are finished, those of earlier runs included.</param>
/// <param name="Planned">The solves that the next check needs; if it fails, more follow.</param>
/// <param name="Resumed">The solves that earlier runs left.</param>
/// <param name="Error">The least error that a check has found so far; null before the first.</param>
public readonly record struct TableProgress(int Solved, int Planned, int Resumed, ErrorEstimate? Error);
