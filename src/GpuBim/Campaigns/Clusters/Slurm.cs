using GpuBim.Files;

namespace GpuBim.Campaigns.Clusters;

/// <summary>What was submitted to Slurm.</summary>
/// <param name="ArrayJob">The job array; null if no shard had anything left to do.</param>
/// <param name="Shards">The tasks of that array.</param>
/// <param name="CollectJob">The job that collects the results after it.</param>
/// <param name="LogFolder">Where the scripts and the output of the jobs are.</param>
internal sealed record SlurmJobs(SlurmJob? ArrayJob, IReadOnlyList<int> Shards, SlurmJob CollectJob, string LogFolder);

/// <summary>Runs a campaign on a Slurm cluster, as a job array of shards and a job that collects them.</summary>
/// <param name="Tool">The words that start the tool gpubim on a compute node.</param>
internal sealed record Slurm(IReadOnlyList<string> Tool)
{
    /// <summary>The user's own options for sbatch.</summary>
    public SbatchOptions Options { get; init; } = new([]);

    /// <summary>The cores to ask for each shard; null leaves them to <see cref="Options"/>.</summary>
    public int? Cores { get; init; }

    /// <summary>The most shards that may run at once; null for no limit.</summary>
    public int? MaxRunning { get; init; }

    /// <summary>More words for each <c>gpubim sweep</c>.</summary>
    public IReadOnlyList<string> SweepArguments { get; init; } = [];

    /// <summary>More words for <c>gpubim collect</c>.</summary>
    public IReadOnlyList<string> CollectArguments { get; init; } = [];

    /// <summary>Submits those of so many shards that are unfinished, and returns without waiting for them.</summary>
    /// <param name="campaign">What to solve. The jobs read a copy in the folder, so its file may change while they wait.</param>
    /// <param name="folder">As for <see cref="Sweep.Run"/>, on a file system that the nodes share.</param>
    /// <param name="shards">The number of shards.</param>
    /// <param name="retryFailed">See <see cref="SweepOptions.RetryFailed"/>.</param>
    /// <exception cref="InvalidInputException">
    /// The folder holds something else, the shards are too many for the cluster, or sbatch is absent or refuses a job.
    /// </exception>
    public SlurmJobs Submit(Campaign campaign, string folder, int shards, bool retryFailed = false)
    {
        ArgumentNullException.ThrowIfNull(campaign);
        _ = new Shard(0, shards);
        folder = Path.GetFullPath(CampaignFolder.Claim(folder, campaign).Folder);
        RequireRoomFor(shards);
        string logs = Path.Combine(folder, "slurm");
        AtomicFile.CreateFolder(logs);
        string copy = Path.Combine(logs, "campaign.json");
        AtomicFile.WriteText(copy, CampaignFile.Format(campaign) + "\n");
        int[] tasks = retryFailed ? [.. Enumerable.Range(0, shards)] : CampaignResults.Open(folder).Unfinished(shards);

        // Where Slurm does not confine a job to its cores, the tool would take the whole node.
        string threads = SweepArguments.Contains("--threads") ? "" : " --threads \"$SLURM_CPUS_ON_NODE\"";
        string sweep = Words([.. Tool, "sweep", copy, "--out", folder, .. SweepArguments])
            + $" --shard \"$SLURM_ARRAY_TASK_ID/{shards}\"{threads}{(retryFailed ? " --retry-failed" : "")}";
        string indices = MaxRunning is int most ? $"{Ranges(tasks)}%{most}" : Ranges(tasks);
        string[] cores = Cores is int count && !Options.CountsCoresPerGpu ? [$"--cpus-per-task={count}"] : [];
        SlurmJob? array =
            tasks.Length == 0 ? null : Sbatch(logs, "sweep", sweep, [.. cores, .. Options.Words, $"--array={indices}"]);
        return new(array, tasks, SubmitCollect(folder, logs, array), logs);
    }

    /// <summary>Ascending numbers as sbatch writes them: 0-3,7.</summary>
    public static string Ranges(IEnumerable<int> numbers) => string.Join(',',
        numbers.Index().GroupBy(item => item.Item - item.Index, item => item.Item)
            .Select(run => run.Count() == 1 ? $"{run.First()}" : $"{run.First()}-{run.Last()}"));

    /// <summary>Inside single quotes, sh takes everything as it stands but the quote itself.</summary>
    private static string Words(IEnumerable<string> words) =>
        string.Join(' ', words.Select(word => $"'{word.Replace("'", @"'\''")}'"));

    /// <summary>Slurm expands % in the path of a log, unless that has a backslash; then it only undoes escapes.</summary>
    private static string LogPattern(string logs, string name) => logs.Contains('\\')
        ? Path.Combine(logs.Replace(@"\", @"\\"), $"{name}.log")
        : Path.Combine(logs.Replace("%", "%%"), name == "sweep" ? "sweep-%A_%a.log" : $"{name}-%j.log");

    private static SlurmJob Sbatch(string logs, string name, string command, IEnumerable<string> options)
    {
        string script = Path.Combine(logs, name + ".sh");
        AtomicFile.WriteText(script, $"#!/bin/sh\n# Written by GpuBim {FormatStamp.ToolVersion}.\nexec {command}\n");

        // Of two options that disagree sbatch takes the later, so the user's override these.
        string[] defaults = [$"--job-name=gpubim-{name}", $"--output={LogPattern(logs, name)}", "--open-mode=append"];
        return SlurmClient.Submit(name, [.. defaults, .. options], script);
    }

    /// <summary>sbatch would say only that the array is invalid. A campaign can be cut into any number of shards.</summary>
    private void RequireRoomFor(int shards)
    {
        if (SlurmClient.ArrayLimits(Options.Clusters) is not (int indices, int tasks) || shards <= Math.Min(indices, tasks))
        {
            return;
        }

        int limit = Math.Min(indices, tasks);
        string setting = tasks < indices ? "max_array_tasks" : "MaxArraySize";
        throw new InvalidInputException(limit == 0
            ? $"this cluster takes no job arrays (its {setting} is 0); submit a job for each --shard yourself."
            : $"{shards} shards are more than a job array holds on this cluster (its {setting} is {limit}); "
                + $"use --slurm {limit} or fewer, which share out the same points.");
    }

    private SlurmJob SubmitCollect(string folder, string logs, SlurmJob? array)
    {
        // After any ending, so that a shard that ran out of time is named rather than waited for.
        string[] after = array?.Afterwards ?? [];
        string command = Words([.. Tool, "collect", folder, .. CollectArguments]);

        // Collecting needs no GPU, but some partitions take no job without one.
        InvalidInputException? refusal = null;
        foreach (IEnumerable<string> options in new[] { Options.WordsWithoutGpus, Options.Words })
        {
            try
            {
                return Sbatch(logs, "collect", command, [.. options, .. after]);
            }
            catch (InvalidInputException error)
            {
                refusal = error;
            }
        }

        throw array is null
            ? refusal!
            : new($"{refusal!.Message} The shards run as {array}; collect them yourself when it ends.", refusal);
    }
}
