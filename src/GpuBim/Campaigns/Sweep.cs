using System.Runtime.InteropServices;
using GpuBim.Devices;
using GpuBim.Files;

namespace GpuBim.Campaigns;

/// <summary>Runs campaigns into folders, from which <see cref="CampaignResults"/> reads them.</summary>
public static class Sweep
{
    /// <summary>
    /// Solves the points that the folder does not hold yet. A point that fails is recorded, and the rest go on.
    /// </summary>
    /// <param name="campaign">What to solve.</param>
    /// <param name="folder">A new or empty folder, or this campaign's own, in which other processes may be at work.</param>
    /// <param name="options">The device and the shard.</param>
    /// <param name="progress">Told at the start, and whenever more points are on the disk; on the calling thread.</param>
    /// <param name="cancellation">Stops the sweep with an <see cref="OperationCanceledException"/>.</param>
    /// <returns>The last progress.</returns>
    /// <exception cref="InvalidInputException">The campaign is too large, or the folder holds something else.</exception>
    /// <exception cref="DeviceException">The device failed. As after any exception, the same call resumes the sweep.</exception>
    /// <exception cref="IOException">The disk is full or cannot be written.</exception>
    public static SweepProgress Run(
        Campaign campaign,
        string folder,
        SweepOptions? options = null,
        IProgress<SweepProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(campaign);
        options ??= new();
        using var lease = new DeviceLease(options.Device);
        Device device = lease.Device;

        RecordStore store = CampaignFolder.Claim(folder, campaign);
        var tally = new Tally(campaign, store, options, cancellation);
        progress?.Report(tally.Progress);

        Journal journal = store.Begin(Settings(device, options));
        var solver = new SolverOptions { Tolerance = campaign.Tolerance, MemoryLimit = options.MemoryLimit };
        IEnumerable<Batch> open =
            options.Shard.Of(campaign).Where(batch => !batch.Points.All(tally.IsFinished)).Take(tally.OpenBatches);
        new WorkerPool(device).Run(open, tally.OpenBatches, Solve, Keep, cancellation);
        return tally.Progress;

        (Batch, StoredRecord[]) Solve(Batch batch, Device where, CancellationToken stop) =>
            (batch, [.. Records(batch, solver with { Device = where }, stop)
                .Where(record => !tally.IsFinished((int)record.Key))]);

        void Keep(List<(Batch Batch, StoredRecord[] Records)> results)
        {
            journal.Append(results.SelectMany(result => result.Records));
            results.ForEach(result => tally.Add(result.Batch, result.Records));
            progress?.Report(tally.Progress);
        }
    }

    private static IEnumerable<StoredRecord> Records(Batch batch, SolverOptions options, CancellationToken cancellation)
    {
        Outcome[] outcomes;
        try
        {
            outcomes = [.. batch.Solve(options, cancellation)];
        }
        catch (Exception error) when (Outcome.Blame(error) is Outcome failure)
        {
            outcomes = [.. Enumerable.Repeat(failure, batch.Count)];
        }

        return batch.Points.Zip(outcomes, (point, outcome) => new StoredRecord(point, outcome.Values, outcome.Note));
    }

    private static (string, string)[] Settings(Device device, SweepOptions options) =>
    [
        ("device", device.Info.Name), ("description", device.Info.Description), ("threads", $"{device.Workers.Threads}"),
        ("memoryLimit", $"{options.MemoryLimit}"), ("shard", $"{options.Shard.Index}"), ("shards", $"{options.Shard.Count}"),
        ("runtime", RuntimeInformation.RuntimeIdentifier),
    ];
}
