namespace GpuBim.Campaigns;

/// <summary>A point of a <see cref="DeltaCampaign"/>.</summary>
public sealed class DeltaRow : CampaignRow
{
    internal DeltaRow(int index, SpheroidSpherePair pair, Outcome outcome)
        : base(index, pair, outcome)
    {
    }

    /// <inheritdoc cref="ContactConstants.Delta"/>
    public double Delta => Outcome[0];

    /// <inheritdoc cref="ContactConstants.DeltaUncertainty"/>
    public double DeltaUncertainty => Outcome[1];

    /// <inheritdoc cref="ContactConstants.K1"/>
    public double K1 => Outcome[2];

    /// <inheritdoc cref="ContactConstants.K2"/>
    public double K2 => Outcome[3];

    /// <inheritdoc cref="ContactConstants.LogCoefficient"/>
    public double LogCoefficient => Outcome[4];

    /// <inheritdoc cref="ContactConstants.ContactChargeRatio"/>
    public double ContactChargeRatio => K1 / K2;

    /// <summary>The outcome that the properties above read.</summary>
    internal static Outcome OutcomeOf(ContactConstants fit) =>
        Outcome.Of([fit.Delta, fit.DeltaUncertainty, fit.K1, fit.K2, fit.LogCoefficient], fit.Converged, fit.Warnings);

    internal override (string, object)[] Cells() =>
    [
        ("kappa", Pair.Kappa), ("gamma", Pair.Gamma), ("psiDegrees", Pair.PsiDegrees),
        ("delta", Delta), ("deltaUncertainty", DeltaUncertainty), ("k1", K1), ("k2", K2),
        ("logCoefficient", LogCoefficient), ("contactChargeRatio", ContactChargeRatio), ("status", Status),
    ];
}
