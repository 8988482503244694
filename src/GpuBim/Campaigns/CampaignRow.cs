namespace GpuBim.Campaigns;

/// <summary>One point of a campaign and its result. A number that could not be computed is NaN.</summary>
public abstract class CampaignRow
{
    private readonly SpheroidSpherePair? pair;

    private protected CampaignRow(int index, SpheroidSpherePair? pair, Outcome outcome)
    {
        this.pair = pair;
        Index = index;
        Outcome = outcome;
    }

    /// <summary>Its place in campaign order, from 0.</summary>
    public int Index { get; }

    /// <summary>κ, γ and ψ.</summary>
    /// <exception cref="InvalidOperationException">This is a <see cref="SceneRow"/>.</exception>
    public SpheroidSpherePair Pair =>
        pair ?? throw new InvalidOperationException("The row of a scene has no SpheroidSpherePair; read its Parameters.");

    /// <summary>Whether it was solved, and to the tolerance if its method takes one.</summary>
    public bool IsOk => Outcome.IsOk;

    /// <summary>Whether no run has finished it yet.</summary>
    public bool IsMissing => Outcome == Outcome.Missing;

    /// <summary><c>ok</c>, <c>missing</c> if it has not been run, or the reason why it failed.</summary>
    public string Status => Outcome.Status;

    /// <summary>What to know about a result that is ok, such as that its approximation is poor here; usually null.</summary>
    public string? Warning => Outcome.Warning;

    private protected Outcome Outcome { get; }

    /// <summary>The parameters of the point.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"κ = {Pair.Kappa:g6}, γ = {Pair.Gamma:g6}, ψ = {Pair.PsiDegrees:g6}°");

    /// <summary>Its cells in results.csv, each a double or a string.</summary>
    internal abstract (string Column, object Value)[] Cells();
}
