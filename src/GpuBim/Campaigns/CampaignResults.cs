using GpuBim.Files;

namespace GpuBim.Campaigns;

/// <summary>What the folder of a campaign held when it was opened. Rows are read from the disk as they are asked for.</summary>
public sealed class CampaignResults
{
    private readonly RecordStore store;

    /// <summary>Where the last record of each point is; the default where there is none.</summary>
    private readonly RecordPlace[] places;

    private CampaignResults(RecordStore store, Campaign campaign, CancellationToken cancellation)
    {
        this.store = store;
        Campaign = campaign;
        places = new RecordPlace[campaign.Count];
        foreach ((StoredRecord record, RecordPlace place) in store.Scan())
        {
            cancellation.ThrowIfCancellationRequested();
            places[record.Key] = place;
        }

        MissingCount = places.Count(place => place == default);
    }

    /// <summary>The campaign that the folder belongs to.</summary>
    public Campaign Campaign { get; }

    /// <summary>The versions of GpuBim that solved its points. The last digits may differ between versions.</summary>
    internal IReadOnlyList<string> ToolVersions => [.. store.Settings("tool").Distinct()];

    /// <summary>The devices that solved them, between which the last digits may differ too.</summary>
    internal IReadOnlyList<string> Devices => [.. store.Settings("device").Distinct()];

    /// <summary>The number of points that no run has finished.</summary>
    public int MissingCount { get; }

    /// <summary>Those points.</summary>
    internal IEnumerable<CampaignRow> Missing =>
        Enumerable.Range(0, places.Length).Where(IsMissing).Select(point => Campaign.Row(point, Outcome.Missing));

    /// <summary>
    /// Every point in campaign order, even if failed or missing: <see cref="PairRow"/>s, <see cref="DeltaRow"/>s or
    /// <see cref="SceneRow"/>s.
    /// </summary>
    public IEnumerable<CampaignRow> Rows
    {
        get
        {
            using IEnumerator<StoredRecord> records =
                RecordStore.ReadAt(places.Where(place => place != default)).GetEnumerator();
            for (int point = 0; point < places.Length; point++)
            {
                Outcome outcome = !IsMissing(point) && records.MoveNext() ? Outcome.Of(records.Current) : Outcome.Missing;
                yield return Campaign.Row(point, outcome);
            }
        }
    }

    /// <summary>Opens a folder that <see cref="Sweep"/> has run into, finished or not.</summary>
    /// <exception cref="InvalidInputException">It is not such a folder, or a newer GpuBim wrote it.</exception>
    public static CampaignResults Open(string folder, CancellationToken cancellation = default)
    {
        (RecordStore store, Campaign campaign) = CampaignFolder.Open(folder);
        return new(store, campaign, cancellation);
    }

    /// <summary>The shards that have missing points, of as many as the latest run was one of.</summary>
    internal IReadOnlyList<Shard> UnfinishedShards()
    {
        int count = store.Settings("shards").Select(text => int.TryParse(text, out int shards) ? shards : 1).LastOrDefault(1);
        return [.. Unfinished(count).Select(index => new Shard(index, count))];
    }

    /// <summary>
    /// Writes the rows as CSV, in UTF-8 with line feeds. Numbers read back exactly, and an absent one is empty.
    /// </summary>
    /// <exception cref="IOException">The file cannot be written; an older one is then left as it was.</exception>
    public void WriteCsv(string path, CancellationToken cancellation = default)
    {
        IEnumerable<object> Values(CampaignRow row)
        {
            cancellation.ThrowIfCancellationRequested();
            return row.Cells().Select(cell => cell.Value);
        }

        CsvFile.Write(path, [.. Campaign.Row(0, Outcome.Missing).Cells().Select(cell => cell.Column)], Rows.Select(Values));
    }

    internal int[] Unfinished(int shards) =>
    [
        .. Shard.Deal(Campaign, shards).Where(deal => deal.Batch.Points.Any(IsMissing))
            .Select(deal => deal.Shard).Distinct().Order(),
    ];

    private bool IsMissing(int point) => places[point] == default;
}
