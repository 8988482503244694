using GpuBim.Campaigns;

namespace GpuBim.Plots;

/// <summary>A result that can be plotted, with the label of its axis.</summary>
internal sealed record Quantity(string Label, Func<CampaignRow, double> Read)
{
    public static Quantity Phi11 { get; } = OfPair("Φ₁₁", row => row.Phi11);

    public static Quantity Phi12 { get; } = OfPair("Φ₁₂", row => row.Phi12);

    public static Quantity Phi22 { get; } = OfPair("Φ₂₂", row => row.Phi22);

    public static Quantity RadialForce { get; } = OfPair("radial force (repulsion > 0)", row => row.ForceRadial);

    // What symmetry forbids is drawn as zero, since a scale that adapts to the data would magnify the rounding error.
    public static Quantity TangentialForce { get; } =
        OfPair("tangential force", row => IsSymmetric(row) ? 0 : row.ForceTangential);

    public static Quantity Torque { get; } = OfPair("torque (towards the sphere > 0)", row => IsSymmetric(row) ? 0 : row.Torque);

    public static IReadOnlyList<Quantity> OfPairs { get; } = [Phi11, Phi12, Phi22, RadialForce, TangentialForce, Torque];

    public static IReadOnlyList<Quantity> OfContacts { get; } =
    [
        OfContact("δ", row => row.Delta),
        OfContact("coefficient A of the logarithm", row => row.LogCoefficient),
        OfContact("contact charge ratio K₁/K₂", row => row.ContactChargeRatio),
        OfContact("K₁", row => row.K1),
        OfContact("K₂", row => row.K2),
        OfContact("uncertainty of δ", row => row.DeltaUncertainty),
    ];

    /// <summary>Whether symmetry forbids a torque and a tangential force.</summary>
    public static bool IsSymmetric(CampaignRow row) => row.Pair.Kappa == 1 || row.Pair.PsiDegrees % 90 == 0;

    /// <summary>The value, or NaN at a point that is missing or failed, even if only its tolerance.</summary>
    public double Of(CampaignRow row) => row.IsOk ? Read(row) : double.NaN;

    public bool IsNonzeroIn(IEnumerable<CampaignRow> rows) => rows.Any(row => Math.Abs(Of(row)) > 0);

    private static Quantity OfPair(string label, Func<PairRow, double> read) => new(label, row => read((PairRow)row));

    private static Quantity OfContact(string label, Func<DeltaRow, double> read) => new(label, row => read((DeltaRow)row));
}
