using System.Text.Json;
using GpuBim.Validation;

namespace GpuBim.Cli.Output;

/// <summary>Writes the check of a random scene as JSON. Every key is present, with null for what was not reached.</summary>
internal static class SceneReportJson
{
    public static void WriteMembers(Utf8JsonWriter writer, SceneReport report)
    {
        // WriteDouble writes null for what is not a number.
        void WriteNumber(string key, double? value) => writer.WriteDouble(key, value ?? double.NaN);

        SceneCheck check = report.Check;
        writer.WriteNumber("index", check.Index);
        writer.WriteString("description", check.Drawn?.Description);
        WriteNumber("bodies", check.Drawn?.Scene.Bodies.Count);
        WriteNumber("narrowestGap", check.Drawn?.Gaps.Min());
        WriteNumber("tol", check.Drawn?.Tolerance);
        WriteNumber("tighterTol", check.Tighter?.Tolerance);
        writer.WriteBoolean("converged", check is { First.Converged: true, Tighter.Converged: true });
        WriteNumber("errorOverTolerance", check.Worst?.OverTolerance);
        writer.WriteString("worstQuantity", check.Worst?.Name);
        WriteNumber("errorOverEstimate", check.WorstEstimated?.OverEstimate);
        writer.WriteString("worstEstimatedQuantity", check.WorstEstimated?.Name);
        WriteNumber("unknowns", check.First?.Unknowns);
        WriteNumber("tighterUnknowns", check.Tighter?.Unknowns);
        WriteNumber("seconds", check.First?.Seconds);
        WriteNumber("costOverFit", report.CostOverFit);
        writer.WriteBoolean("flagged", report.IsFlagged);
        writer.WriteBoolean("passed", check.Passed);
        writer.WriteString("failure", check.Failure);
        writer.WriteString("file", report.File);
        writer.WriteString("solveOptions", report.SolveOptions);
    }
}
