using GpuBim.Tables;

namespace GpuBim.Cli.Output;

/// <summary>Shows how far the building of a table has got, and remembers what it resumed from.</summary>
internal sealed class TableProgressLine(Terminal terminal) : IProgress<TableProgress>, IDisposable
{
    private readonly ProgressLine? line = terminal.ShowProgress("tabulate");

    public int Resumed { get; private set; }

    public void Report(TableProgress value)
    {
        Resumed = value.Resumed;
        string error = value.Error is ErrorEstimate least
            ? $", error {Digits.Rough(least.PotentialMatrix)} in Φ, {Digits.Rough(least.Forces)} in forces"
            : "";
        line?.Report((double)value.Solved / value.Planned, $"{value.Solved} of {value.Planned} solves{error}");
    }

    public void Dispose() => line?.Dispose();
}
