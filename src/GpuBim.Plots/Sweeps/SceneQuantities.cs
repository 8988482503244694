using GpuBim.Campaigns;
using GpuBim.Files;

namespace GpuBim.Plots.Sweeps;

/// <summary>Chooses which results of a campaign over a scene are drawn.</summary>
internal static class SceneQuantities
{
    /// <summary>A charge or a potential gets a panel if it changes by more than this share, which a given one does not.</summary>
    private const double MinChange = 1e-12;

    private static readonly string[] Axes = ["x", "y", "z"];

    /// <summary>Returns the constants at contact, or the energy and the results of the first body and of the last.</summary>
    public static IEnumerable<Quantity> ForCurves(SceneCampaign campaign, CampaignRow[] rows)
    {
        UnitNames units = campaign.UnitNames;
        if (campaign.Task == SceneTask.Delta)
        {
            return
            [
                Column("δ", "delta"),
                Column(units.Title("coefficient A of the logarithm", "capacitance"), "logCoefficient"),
                Column("contact charge ratio K₁/K₂", "contactChargeRatio"),
                Column(units.Title("K₁", "capacitance"), "k1"),
                Column(units.Title("K₂", "capacitance"), "k2"),
                Column("uncertainty of δ", "deltaUncertainty"),
            ];
        }

        int[] bodies = [.. new[] { 1, campaign.Template.BodyCount }.Distinct()];
        IEnumerable<Quantity> OfBody(int body) =>
        [
            .. new[] { Scalar(units, "charge", "q", body), Scalar(units, "potential", "v", body) }.Where(q => Changes(q, rows)),
            .. Components(units, "force", body),
            .. Components(units, "torque", body),
        ];
        return [Energy(units), .. bodies.SelectMany(OfBody)];
    }

    /// <summary>Returns δ, or the energy and the force on the last body.</summary>
    public static IEnumerable<Quantity> ForMaps(SceneCampaign campaign) => campaign.Task == SceneTask.Delta
        ? [Column("δ", "delta")]
        : [Energy(campaign.UnitNames), .. Components(campaign.UnitNames, "force", campaign.Template.BodyCount)];

    private static Quantity Column(string label, string column) => new(label, row => ((SceneRow)row).Results[column]);

    private static Quantity Energy(UnitNames units) => Column(units.Title("energy", "energy"), "energy");

    private static Quantity Scalar(UnitNames units, string kind, string letter, int body) =>
        Column(units.Title($"{kind} {letter}{body}", kind), $"{letter}{body}");

    private static bool Changes(Quantity quantity, CampaignRow[] rows)
    {
        double[] values = [.. rows.Where(row => row.IsOk).Select(quantity.Of)];
        return values.Max() - values.Min() > MinChange * values.Max(Math.Abs);
    }

    /// <summary>
    /// Returns the components of a force or a torque. One that is within its error of zero is drawn as zero, since a scale that
    /// adapts to the data would magnify the noise in what a symmetry forbids.
    /// </summary>
    private static IEnumerable<Quantity> Components(UnitNames units, string kind, int body)
    {
        double Read(SceneRow row, string column)
        {
            double Largest(char letter) => Axes.Max(axis => Math.Abs(row.Results[$"{letter}{axis}{body}"]));

            // The row has no sizes, but a body's own capacitance is about its size, and serves as the arm of the force.
            double arm = 1 / (units.Permittivity * row.Results.GetValueOrDefault($"phi{body}_{body}", double.PositiveInfinity));
            double scale = kind == "force" ? Largest('f') : Math.Max(Largest('t'), arm * Largest('f'));
            double value = row.Results[column];
            return Math.Abs(value) <= ErrorEstimate.ForceAllowance * row.Results["errorEstimate"] * scale ? 0 : value;
        }

        return
            from axis in Axes
            let column = $"{kind[0]}{axis}{body}"
            select new Quantity(units.Title($"{kind} {column}", kind), row => Read((SceneRow)row, column));
    }
}
