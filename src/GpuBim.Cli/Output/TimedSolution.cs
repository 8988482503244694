namespace GpuBim.Cli.Output;

/// <summary>A solution as the tool reports it.</summary>
/// <param name="Solution">The solution.</param>
/// <param name="Seconds">The wall time from the parsed input to it, which includes opening its device.</param>
/// <param name="Tolerance">What it was solved to; null for an approximate method, which takes none.</param>
internal sealed record TimedSolution(Solution Solution, double Seconds, double? Tolerance = null);
