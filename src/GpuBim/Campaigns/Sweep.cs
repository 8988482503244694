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
    /// <param name="folder">
    /// A new or empty folder, or this campaign's own, in which other processes may be at work. The campaign may have gained
    /// values since it last ran there.
    /// </param>
    /// <param name="options">The device and the shard.</param>
    /// <param name="progress">Told at the start, and whenever more points are on the disk; on the calling thread.</param>
    /// <param name="cancellation">Stops the sweep with an <see cref="OperationCanceledException"/>.</param>
    /// <returns>The last progress.</returns>
    /// <exception cref="InvalidInputException">The campaign is too large, or the folder holds something else.</exception>
    /// <exception cref="DeviceException">
    /// The device failed, or other programs left too little of its memory for some points. As after any exception, the same call
    /// resumes the sweep.
    /// </exception>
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
        RecordStore store = CampaignFolder.Claim(folder, campaign);
        return AutoDevice.Run(
            options.Device,
            () => new Tally(campaign, store, options, cancellation).OpenCoreSeconds,
            device => RunOn(device, campaign, store, options, progress, cancellation));
    }

    private static SweepProgress RunOn(
        Device device,
        Campaign campaign,
        RecordStore store,
        SweepOptions options,
        IProgress<SweepProgress>? progress,
        CancellationToken cancellation)
    {
        var tally = new Tally(campaign, store, options, cancellation);
        progress?.Report(tally.Progress);

        Journal journal = store.Begin(Settings(device, options));
        SolverOptions solver = campaign.Solver with { MemoryLimit = options.MemoryLimit, Precision = options.Precision };
        IEnumerable<Batch> open =
            options.Shard.Of(campaign).Where(batch => !batch.Points.All(tally.IsFinished)).Take(tally.OpenBatches);
        Device? crowded = null;
        new WorkerPool(device).Run(open, tally.OpenBatches, Solve, Keep, cancellation);
        return crowded is null ? tally.Progress : throw Crowded(crowded);

        (Batch, StoredRecord[]) Solve(Batch batch, Device where, CancellationToken stop)
        {
            Outcome[] outcomes = Outcomes(batch, solver with { Device = where }, stop);

            // These points may fit once the other programs have gone, so they are left to a later run. A limit that
            // is well below what those leave would refuse them anyway.
            bool isUsersLimit = options.MemoryLimit < where.FreeBytes / 2;
            if (where.IsCrowded && !isUsersLimit && outcomes.Any(outcome => outcome.LacksMemory))
            {
                crowded = where;
                return (batch, []);
            }

            IEnumerable<StoredRecord> records =
                batch.Points.Zip(outcomes, (point, outcome) => new StoredRecord(point, outcome.Values, outcome.Note));
            return (batch, [.. records.Where(record => !tally.IsFinished((int)record.Key))]);
        }

        void Keep(List<(Batch Batch, StoredRecord[] Records)> results)
        {
            journal.Append(results.SelectMany(result => result.Records));
            results.ForEach(result => tally.Add(result.Batch, result.Records));
            progress?.Report(tally.Progress);
        }
    }

    private static Outcome[] Outcomes(Batch batch, SolverOptions options, CancellationToken cancellation)
    {
        try
        {
            return [.. batch.Solve(options, cancellation)];
        }
        catch (Exception error) when (Outcome.Blame(error) is Outcome failure)
        {
            return [.. Enumerable.Repeat(failure, batch.Count)];
        }
    }

    private static DeviceException Crowded(Device card) => new(
        $"some points do not fit in the {card.FreeBytes >> 20} MiB that other programs leave of {card.Info.Name}; "
        + "resume when it is free, or on another device.");

    private static (string, string)[] Settings(Device device, SweepOptions options) =>
    [
        ("device", device.Info.Name), ("description", device.Info.Description), ("threads", $"{device.Workers.Threads}"),
        ("memoryLimit", $"{options.MemoryLimit}"), ("shard", $"{options.Shard.Index}"), ("shards", $"{options.Shard.Count}"),
        ("precision", options.Precision.ToString().ToLowerInvariant()), ("runtime", RuntimeInformation.RuntimeIdentifier),
    ];
}
