using GpuBim.Files;
using static System.FormattableString;

namespace GpuBim.Cli.Output;

/// <summary>Prints the constants at contact.</summary>
internal static class ContactOutput
{
    /// <summary>
    /// The gap at which the effect of δ's uncertainty on the force is stated; it is smaller at every narrower one.
    /// </summary>
    private const double StatedGap = 1e-4;

    public static void WriteJson(ContactConstants constants, TextWriter output) => JsonOutput.WriteObject(output, writer =>
    {
        writer.WriteNumber("version", JsonOutput.Version);
        writer.WriteUnits(UnitNames.Reduced);
        writer.WriteString("method", EnumNames.NameOf(constants.Method));
        writer.WriteString("device", constants.Device);
        writer.WriteBoolean("converged", constants.Converged);
        writer.WriteDouble("kappa", constants.Pair.Kappa);
        writer.WriteDouble("gamma", constants.Pair.Gamma);
        writer.WriteDouble("psiDegrees", constants.Pair.PsiDegrees);
        writer.WriteDouble("contactDistance", constants.Pair.Contact.Distance);
        writer.WriteDouble("delta", constants.Delta);
        writer.WriteDouble("deltaUncertainty", constants.DeltaUncertainty);
        writer.WriteDouble("k1", constants.K1);
        writer.WriteDouble("k2", constants.K2);
        writer.WriteDouble("logCoefficient", constants.LogCoefficient);
        writer.WriteDouble("contactChargeRatio", constants.ContactChargeRatio);
        writer.WriteObjects("samples", constants.Samples, sample =>
        {
            writer.WriteDouble("separation", sample.Separation);
            writer.WriteDouble("gap", sample.Gap);
            writer.WriteDouble("delta", sample.Delta);
            writer.WriteDouble("forceUncertainty", constants.ForceUncertainty(sample.Gap));
        });
        writer.WriteDouble("seconds", constants.Seconds);
        writer.WriteStrings("warnings", constants.Warnings);
    });

    public static string Table(ContactConstants constants)
    {
        SpheroidSpherePair pair = constants.Pair;
        var delta = new Digits(1, constants.DeltaUncertainty);

        // The constants K come from the same solves as Ce = A (Λ + δ), and are no less certain.
        var capacitance = new Digits(1, constants.LogCoefficient * constants.DeltaUncertainty);
        double ratioError = constants.LogCoefficient * constants.DeltaUncertainty / Math.Min(constants.K1, constants.K2);
        var ratio = new Digits(constants.ContactChargeRatio, ratioError);
        double gap = Math.Min(StatedGap, constants.Samples[0].Gap);
        string[][] values =
        [
            ["δ", $"{delta.Format(constants.Delta)} ± {Digits.Rough(constants.DeltaUncertainty)}"],
            ["K1", capacitance.Format(constants.K1)],
            ["K2", capacitance.Format(constants.K2)],
            ["A", Invariant($"{constants.LogCoefficient:G12}")],
            ["Q1/Q2 at contact", ratio.Format(constants.ContactChargeRatio)],
        ];
        string[][] samples =
        [
            ["Separation", "Gap ℓ", "δ(ε) = Ce/A − Λ"],
            .. constants.Samples.Select(
                sample => new[] { Digits.Rough(sample.Separation), Digits.Rough(sample.Gap), delta.Format(sample.Delta) }),
        ];
        string[] lines =
        [
            Invariant($"κ = {pair.Kappa}, γ = {pair.Gamma}, ψ = {pair.PsiDegrees}°"),
            Invariant($"{EnumNames.NameOf(constants.Method)} on {constants.Device}: ")
                + Invariant($"{constants.Samples.Count} solves, {constants.Seconds:0.00} s"),
            "",
            TextTable.Render(textColumns: 2, values),
            TextTable.Render(textColumns: 0, samples),
            $"Units: {UnitNames.Reduced.Summary}, a = 1. K1 and K2 are the row sums of Maxwell's matrix C at contact.",
            "Near contact Ce = A (Λ + δ) with Λ = ln(1/(4κAℓ)), and the attraction is A q²/(2ℓCe²).",
            $"The uncertainty of δ changes that force by a fraction of {Digits.Rough(constants.ForceUncertainty(gap))} "
                + $"at gap {Digits.Rough(gap)}, and less at narrower gaps.",
            "",
        ];
        return string.Join(Environment.NewLine, lines);
    }
}
