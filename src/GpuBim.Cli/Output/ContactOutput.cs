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
        writer.WriteUnits(new UnitNames(constants.LengthUnit));
        writer.WriteString("method", EnumNames.NameOf(constants.Method));
        writer.WriteString("device", constants.Device);
        writer.WriteBoolean("converged", constants.Converged);
        if (constants.GivenPair is SpheroidSpherePair pair)
        {
            writer.WriteDouble("kappa", pair.Kappa);
            writer.WriteDouble("gamma", pair.Gamma);
            writer.WriteDouble("psiDegrees", pair.PsiDegrees);
        }

        writer.WriteDouble("contactDistance", constants.ContactDistance);
        writer.WriteDouble("delta", constants.Delta);
        writer.WriteDouble("deltaUncertainty", constants.DeltaUncertainty);
        writer.WriteDouble("k1", constants.K1);
        writer.WriteDouble("k2", constants.K2);
        writer.WriteDouble("logCoefficient", constants.LogCoefficient);
        writer.WriteDouble("logLength", constants.LogLength);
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
        var delta = new Digits(1, constants.DeltaUncertainty);
        double gap = Math.Min(StatedGap, constants.Samples[0].Gap);
        string[][] values =
            [["δ", $"{delta.Format(constants.Delta)} ± {Digits.Rough(constants.DeltaUncertainty)}"], .. Others(constants)];
        string[][] samples =
        [
            ["Separation", "Gap ℓ", "δ(ε) = Ce/A − Λ"],
            .. constants.Samples.Select(
                sample => new[] { Digits.Rough(sample.Separation), Digits.Rough(sample.Gap), delta.Format(sample.Delta) }),
        ];
        string[] lines =
        [
            Heading(constants),
            Invariant($"{EnumNames.NameOf(constants.Method)} on {constants.Device}: ")
                + Invariant($"{constants.Samples.Count} solves, {constants.Seconds:0.00} s"),
            "",
            TextTable.Render(textColumns: 2, values),
            TextTable.Render(textColumns: 0, samples),
            .. Legend(constants),
            $"The uncertainty of δ changes that force by a fraction of {Digits.Rough(constants.ForceUncertainty(gap))} "
                + $"at gap {Digits.Rough(gap)}, and less at narrower gaps.",
            "",
        ];
        return string.Join(Environment.NewLine, lines);
    }

    private static bool IsOnPlane(ContactConstants constants) => double.IsNaN(constants.K1);

    private static string Heading(ContactConstants constants)
    {
        string distance = Invariant($"{constants.ContactDistance:G12} {new UnitNames(constants.LengthUnit).Symbol}").TrimEnd();
        return constants.GivenPair is SpheroidSpherePair pair
                ? Invariant($"κ = {pair.Kappa}, γ = {pair.Gamma}, ψ = {pair.PsiDegrees}°")
            : IsOnPlane(constants) ? $"Contact with the centre {distance} above the plane"
            : $"Contact with the centres {distance} apart";
    }

    /// <summary>Returns the rows of the constants beside δ.</summary>
    private static string[][] Others(ContactConstants constants)
    {
        string unit = new UnitNames(constants.LengthUnit).Suffix("capacitance");
        string[] coefficient = ["A", Invariant($"{constants.LogCoefficient:G12}{unit}")];
        if (IsOnPlane(constants))
        {
            return [coefficient];
        }

        // The constants K come from the same solves as Ce = A (Λ + δ), and are no less certain.
        double error = constants.LogCoefficient * constants.DeltaUncertainty;
        double scale = constants.LengthUnit is null ? 1 : Math.Max(constants.K1, constants.K2);
        var capacitance = new Digits(scale, error / scale);
        var ratio = new Digits(constants.ContactChargeRatio, error / Math.Min(constants.K1, constants.K2));
        return
        [
            ["K1", capacitance.Format(constants.K1) + unit],
            ["K2", capacitance.Format(constants.K2) + unit],
            coefficient,
            ["Q1/Q2 at contact", ratio.Format(constants.ContactChargeRatio)],
        ];
    }

    private static string[] Legend(ContactConstants constants)
    {
        var units = new UnitNames(constants.LengthUnit);
        bool isPair = constants.GivenPair is not null;
        string meaning = IsOnPlane(constants)
            ? "Ce is the capacitance to the plane, and q the charge."
            : "K1 and K2 are the row sums of Maxwell's matrix C at contact.";
        string logarithm = isPair ? "ln(1/(4κAℓ))" : Invariant($"ln({constants.LogLength:G12}/ℓ)");
        return
        [
            $"Units: {units.Summary}{(isPair ? ", a = 1" : "")}. {meaning}",
            $"Near contact Ce = A (Λ + δ) with Λ = {logarithm}, and the attraction is A q²/(2ℓCe²).",
        ];
    }
}
