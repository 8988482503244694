using System.Text.Json;
using GpuBim.Files;
using GpuBim.Tables;
using static System.FormattableString;

namespace GpuBim.Cli.Output;

/// <summary>What <c>tabulate</c> prints of the table that it wrote.</summary>
internal sealed record TableReport(PairTable Table, string Path, string Device, int Resumed, double Seconds)
{
    private TableCheck Check => Table.Check;

    public void WriteText(TextWriter output)
    {
        string resumed = Resumed > 0 ? $", {Resumed} from earlier runs" : "";
        string second = Table.SecondKappa == 1 ? "" : Invariant($" and {Table.SecondKappa}");
        output.WriteLine(Invariant($"κ = {Table.Kappa}{second}, γ = {Table.Gamma}: wrote {Path}"));
        output.WriteLine(
            Invariant($"Fitted to {Check.Fitted} solves and checked on {Check.Unfitted} more{resumed}, ")
            + Invariant($"on {Device}: {Seconds:0.0} s"));
        output.WriteLine(
            $"Measured relative error: {Digits.Rough(Check.Error.PotentialMatrix)} in Φ, "
            + $"{Digits.Rough(Check.Error.Forces)} in forces, "
            + $"{Digits.Rough(Check.ChargeShareError)} in the charge share{(Table.Converged ? "" : " (TOLERANCE NOT MET)")}");
        output.WriteLine(SolutionTable.PairLegend);
    }

    public void WriteJson(TextWriter output) => JsonOutput.WriteObject(output, writer =>
    {
        WriteMembers(writer, Table);
        writer.WriteString("file", Path);
        writer.WriteString("device", Device);
        writer.WriteNumber("resumedSolves", Resumed);
        writer.WriteDouble("seconds", Seconds);
    });

    /// <summary>Writes what a table knows of itself, however it was come by.</summary>
    public static void WriteMembers(Utf8JsonWriter writer, PairTable table)
    {
        writer.WriteNumber("version", JsonOutput.Version);
        writer.WriteUnits(UnitNames.Reduced);
        writer.WriteDouble("kappa", table.Kappa);
        writer.WriteDouble("gamma", table.Gamma);
        writer.WriteDouble("secondKappa", table.SecondKappa);
        writer.WriteBoolean("converged", table.Converged);
        writer.WriteDouble("tolerance", table.Tolerance);
        writer.WriteStartObject("errorEstimate");
        writer.WriteDouble("potentialMatrix", table.Check.Error.PotentialMatrix);
        writer.WriteDouble("forces", table.Check.Error.Forces);
        writer.WriteDouble("chargeShare", table.Check.ChargeShareError);
        writer.WriteEndObject();
        writer.WriteNumber("fittedSolves", table.Check.Fitted);
        writer.WriteNumber("unfittedSolves", table.Check.Unfitted);
    }
}
