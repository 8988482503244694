namespace GpuBim.Campaigns;

/// <summary>The <see cref="ContactConstants"/> of each pair. Its rows are <see cref="DeltaRow"/>s.</summary>
public sealed record DeltaCampaign : Campaign
{
    internal override IEnumerable<Batch> Batches() =>
        from point in Enumerable.Range(0, Pairs)
        let pair = Pair(point)
        select new Batch(point, 1, 1, Costs.OfFit(pair, Tolerance), (options, cancellation) =>
            [DeltaRow.OutcomeOf(ContactConstants.Fit(pair, options, null, cancellation))]);

    internal override CampaignRow Row(int point, Outcome outcome) => new DeltaRow(point, Pair(point), outcome);
}
