namespace GpuBim.Campaigns;

/// <summary>One of several parts of a campaign that cost about the same, and can run anywhere that sees its folder.</summary>
public sealed record Shard
{
    private const int MaxShards = 1_000_000;

    /// <summary>Creates part <paramref name="index"/> of <paramref name="count"/>, counting from 0.</summary>
    /// <exception cref="InvalidInputException">There is no such part.</exception>
    public Shard(int index, int count)
    {
        if (count is < 1 or > MaxShards)
        {
            throw InvalidInputException.Because($"there cannot be {count} shards; use 1 to {MaxShards:#,0}.");
        }

        if (index < 0 || index >= count)
        {
            throw InvalidInputException.Because(
                $"there is no shard {index}/{count}; shards count from 0, so use 0 to {count - 1}.");
        }

        Index = index;
        Count = count;
    }

    /// <summary>The whole campaign.</summary>
    public static Shard Whole { get; } = new(0, 1);

    /// <summary>Which part this is.</summary>
    public int Index { get; }

    /// <summary>The number of parts.</summary>
    public int Count { get; }

    /// <summary>As in <c>2/8</c>.</summary>
    public override string ToString() => $"{Index}/{Count}";

    /// <summary>Each batch goes to the shard that has least so far, so no two differ by more than the dearest batch.</summary>
    internal static IEnumerable<(Batch Batch, int Shard)> Deal(Campaign campaign, int count)
    {
        var loads = new PriorityQueue<int, (long Cost, int Shard)>(
            Enumerable.Range(0, count).Select(shard => (shard, (0L, shard))));
        foreach (Batch batch in campaign.Batches())
        {
            loads.TryPeek(out int shard, out (long Cost, int) least);
            loads.DequeueEnqueue(shard, (least.Cost + batch.Cost, shard));
            yield return (batch, shard);
        }
    }

    internal IEnumerable<Batch> Of(Campaign campaign) =>
        Deal(campaign, Count).Where(deal => deal.Shard == Index).Select(deal => deal.Batch);
}
