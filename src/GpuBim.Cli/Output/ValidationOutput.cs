using GpuBim.Files;
using GpuBim.Validation;
using static System.FormattableString;

namespace GpuBim.Cli.Output;

/// <summary>Prints what <c>validate</c> found.</summary>
internal static class ValidationOutput
{
    public static void Write(DeviceValidation validation, DeviceInfo device, bool asJson, TextWriter output)
    {
        if (asJson)
        {
            JsonOutput.WriteObject(output, writer =>
            {
                writer.WriteNumber("version", JsonOutput.Version);
                writer.WriteString("device", device.Name);
                writer.WriteBoolean("passed", validation.Passed);
                writer.WriteDouble("pairsPerSecond", validation.PairsPerSecond);
                writer.WriteObjects("checks", validation.Checks, check =>
                {
                    writer.WriteString("case", check.Case);
                    writer.WriteString("reference", check.Reference);
                    writer.WriteDouble("error", check.Error);
                    writer.WriteDouble("limit", check.Limit);
                    writer.WriteBoolean("passed", check.Passed);
                });
            });
            return;
        }

        output.WriteLine($"{device.Name}: {device.Description}{Environment.NewLine}");
        output.WriteLine(TextTable.Render(
            textColumns: 2,
            [
                ["Case", "Compared with", "Error", "Limit", ""],
                .. validation.Checks.Select(check =>
                    new[]
                    {
                        check.Case, check.Reference, Digits.Rough(check.Error), Digits.Rough(check.Limit), Verdict(check.Passed),
                    }),
            ]));
        output.WriteLine($"Throughput: {Digits.Rough(validation.PairsPerSecond)} double-layer pairs per second.");
        output.WriteLine($"{validation.Checks.Count(check => check.Passed)} of {validation.Checks.Count} checks passed.");
    }

    /// <summary>Prints the checks of random pairs and then those of random scenes. Either list may be empty.</summary>
    public static void Write(
        IReadOnlyList<PromiseCheck> checks, IReadOnlyList<SceneReport> scenes, int seed, bool asJson, TextWriter output)
    {
        if (asJson)
        {
            JsonOutput.WriteObject(output, writer =>
            {
                writer.WriteNumber("version", JsonOutput.Version);
                writer.WriteUnits(UnitNames.Reduced);
                writer.WriteNumber("seed", seed);
                writer.WriteBoolean("passed", checks.All(check => check.Kept) && scenes.All(scene => scene.Check.Passed));
                writer.WriteObjects("pairs", checks, check =>
                {
                    writer.WriteDouble("kappa", check.Pair.Kappa);
                    writer.WriteDouble("gamma", check.Pair.Gamma);
                    writer.WriteDouble("psiDegrees", check.Pair.PsiDegrees);
                    writer.WriteDouble("separation", check.Separation);
                    writer.WriteDoubles("charges", check.Solution.Charges);
                    writer.WriteDouble("tol", check.Tolerance);
                    writer.WriteBoolean("converged", check.Solution.Converged);
                    writer.WriteDouble("errorOverTolerance", check.ErrorOverTolerance);
                    writer.WriteDouble("errorOverEstimate", check.ErrorOverEstimate);
                    writer.WriteNumber("unknowns", check.Solution.Unknowns);
                    writer.WriteNumber("tighterUnknowns", check.Tighter.Unknowns);
                    writer.WriteBoolean("passed", check.Kept);
                });
                writer.WriteObjects("scenes", scenes, scene => SceneReportJson.WriteMembers(writer, scene));
            });
            return;
        }

        if (checks.Count > 0)
        {
            WritePairs(checks, seed, output);
        }

        if (checks.Count > 0 && scenes.Count > 0)
        {
            output.WriteLine();
        }

        if (scenes.Count > 0)
        {
            SceneReportTable.Write(scenes, seed, output);
        }
    }

    private static void WritePairs(IReadOnlyList<PromiseCheck> checks, int seed, TextWriter output)
    {
        output.WriteLine(TextTable.Render(
            textColumns: 0,
            [
                ["κ", "γ", "ψ", "Separation", "Q1", "Q2", "tol", "Unknowns", "Error/tol", "Error/estimate", ""],
                .. checks.Select(Row),
            ]));
        output.WriteLine($"Seed {seed}: {checks.Count(check => check.Kept)} of {checks.Count} pairs kept the promise.");
        output.WriteLine(
            Invariant($"The largest error is {checks.Max(check => check.ErrorOverTolerance):G2} of the tolerance (limit 1), ")
            + Invariant($"and {checks.Max(check => check.ErrorOverEstimate):G2} of the estimate (limit 3)."));
        output.WriteLine(SolutionTable.PairLegend);
    }

    private static string Verdict(bool passed) => passed ? "ok" : "FAILED";

    private static string[] Row(PromiseCheck check) =>
    [
        Invariant($"{check.Pair.Kappa:G3}"), Invariant($"{check.Pair.Gamma:G3}"), Invariant($"{check.Pair.PsiDegrees:F1}"),
        Digits.Rough(check.Separation), .. check.Solution.Charges.Select(charge => Invariant($"{charge:G3}")),
        Digits.Rough(check.Tolerance), Invariant($"{check.Solution.Unknowns}"),
        Invariant($"{check.ErrorOverTolerance:F3}"), Invariant($"{check.ErrorOverEstimate:F2}"), Verdict(check.Kept),
    ];
}
