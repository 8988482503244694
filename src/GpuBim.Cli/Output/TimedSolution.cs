namespace GpuBim.Cli.Output;

/// <summary>A solution and the wall time from the parsed input to it, which includes opening its device.</summary>
internal sealed record TimedSolution(Solution Solution, double Seconds);
