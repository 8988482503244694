using System.Collections;
using System.Diagnostics;
using GpuBim.Files;

namespace GpuBim.Campaigns;

/// <summary>What a shard has left to do when a run begins, and the progress from there.</summary>
internal sealed class Tally
{
    private readonly BitArray finished;
    private readonly double totalCost, openCost;
    private readonly long start;
    private double doneCost;

    public Tally(Campaign campaign, RecordStore store, SweepOptions options, CancellationToken cancellation)
    {
        finished = new(campaign.Count);
        BitArray failed = new(campaign.Count);
        foreach (StoredRecord record in store.Read())
        {
            cancellation.ThrowIfCancellationRequested();
            bool ok = Outcome.Of(record).IsOk;
            finished[(int)record.Key] = ok || !options.RetryFailed;
            failed[(int)record.Key] = !ok && !options.RetryFailed;
        }

        int total = 0;
        int resumed = 0;
        int failures = 0;
        foreach (Batch batch in options.Shard.Of(campaign))
        {
            cancellation.ThrowIfCancellationRequested();
            int done = batch.Points.Count(IsFinished);
            total += batch.Count;
            resumed += done;
            failures += batch.Points.Count(failed.Get);
            totalCost += batch.Cost;
            if (done < batch.Count)
            {
                OpenBatches++;
                openCost += batch.Cost;
            }
        }

        Progress = new(total, resumed, resumed, failures, Fraction, OpenBatches == 0 ? TimeSpan.Zero : null);
        start = Stopwatch.GetTimestamp();
    }

    public int OpenBatches { get; }

    /// <summary>About how long the open batches take on one core.</summary>
    public double OpenCoreSeconds => openCost / 1000;

    public SweepProgress Progress { get; private set; }

    private double Fraction => totalCost == 0 ? 1 : 1 - (openCost - doneCost) / totalCost;

    /// <summary>Whether an earlier run finished a point.</summary>
    public bool IsFinished(int point) => finished[point];

    public void Add(Batch batch, StoredRecord[] records)
    {
        doneCost += batch.Cost;
        Progress = Progress with
        {
            Finished = Progress.Finished + records.Length,
            Failed = Progress.Failed + records.Count(record => !Outcome.Of(record).IsOk),
            Fraction = Fraction,
            TimeLeft = TimeSpan.FromSeconds(
                Math.Min(1e10, Stopwatch.GetElapsedTime(start).TotalSeconds * (openCost / doneCost - 1))),
        };
    }
}
