using System.ComponentModel;
using System.Diagnostics;
using System.Text.RegularExpressions;
using GpuBim.Files;

namespace GpuBim.Campaigns;

/// <summary>What was submitted to Slurm.</summary>
/// <param name="ArrayJob">The id of the job array; null if no shard had anything left to do.</param>
/// <param name="Shards">The tasks of that array.</param>
/// <param name="CollectJob">The id of the job that collects the results after it.</param>
/// <param name="LogFolder">Where the scripts and the output of the jobs are.</param>
internal sealed record SlurmJobs(string? ArrayJob, IReadOnlyList<int> Shards, string CollectJob, string LogFolder);

/// <summary>Runs a campaign on a Slurm cluster, as a job array of shards and a job that collects them.</summary>
/// <param name="Tool">The words that start the tool gpubim on a compute node.</param>
internal sealed partial record Slurm(IReadOnlyList<string> Tool)
{
    /// <summary>The user's own options for sbatch, word by word, such as <c>--partition=gpu</c>.</summary>
    public IReadOnlyList<string> SbatchOptions { get; init; } = [];

    /// <summary>More words for each <c>gpubim sweep</c>.</summary>
    public IReadOnlyList<string> SweepArguments { get; init; } = [];

    /// <summary>More words for <c>gpubim collect</c>.</summary>
    public IReadOnlyList<string> CollectArguments { get; init; } = [];

    /// <summary>Submits those of so many shards that are unfinished, and returns without waiting for them.</summary>
    /// <param name="campaign">What to solve. The jobs read a copy in the folder, so its file may change while they wait.</param>
    /// <param name="folder">As for <see cref="Sweep.Run"/>, on a file system that the nodes share.</param>
    /// <param name="shards">The number of shards.</param>
    /// <param name="retryFailed">See <see cref="SweepOptions.RetryFailed"/>.</param>
    /// <exception cref="InvalidInputException">The folder holds something else, or sbatch is absent or refuses a job.</exception>
    public SlurmJobs Submit(Campaign campaign, string folder, int shards, bool retryFailed = false)
    {
        ArgumentNullException.ThrowIfNull(campaign);
        _ = new Shard(0, shards);
        if (SbatchOptions.FirstOrDefault(Reserved().IsMatch) is string reserved)
        {
            throw new InvalidInputException(
                $"the sbatch option {Wording.Quote(reserved)} would replace the job array; leave it out.");
        }

        folder = Path.GetFullPath(CampaignFolder.Claim(folder, campaign).Folder);
        string logs = Directory.CreateDirectory(Path.Combine(folder, "slurm")).FullName;
        string copy = Path.Combine(logs, "campaign.json");
        AtomicFile.WriteText(copy, CampaignFile.Format(campaign) + "\n");
        int[] tasks = retryFailed ? [.. Enumerable.Range(0, shards)] : CampaignResults.Open(folder).Unfinished(shards);

        // Where Slurm does not confine a job to its cores, the tool would take the whole node.
        string threads = SweepArguments.Contains("--threads") ? "" : " --threads \"$SLURM_CPUS_ON_NODE\"";
        string sweep = Words([.. Tool, "sweep", copy, "--out", folder, .. SweepArguments])
            + $" --shard \"$SLURM_ARRAY_TASK_ID/{shards}\"{threads}{(retryFailed ? " --retry-failed" : "")}";
        string? array = tasks.Length == 0 ? null : Sbatch(logs, "sweep", sweep, [.. SbatchOptions, $"--array={Ranges(tasks)}"]);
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

    private static string Sbatch(string logs, string name, string command, IEnumerable<string> options)
    {
        string script = Path.Combine(logs, name + ".sh");
        AtomicFile.WriteText(script, $"#!/bin/sh\n# Written by GpuBim {FormatStamp.ToolVersion}.\nexec {command}\n");

        // Of two options that disagree sbatch takes the later, so the user's override these.
        string[] defaults = [$"--job-name=gpubim-{name}", $"--output={LogPattern(logs, name)}", "--open-mode=append"];
        string[] arguments = [.. defaults, .. options, "--parsable", script];
        using Process sbatch = Start(new("sbatch", arguments) { RedirectStandardOutput = true, RedirectStandardError = true });
        Task<string> complaint = sbatch.StandardError.ReadToEndAsync();
        Match id = JobId().Match(sbatch.StandardOutput.ReadToEnd());
        sbatch.WaitForExit();

        // With --wait, the exit code is that of the job, which was submitted all the same.
        string cause = Wording.Printable(complaint.Result.Trim().ReplaceLineEndings("; "));
        return id.Success
            ? id.Value
            : throw new InvalidInputException($"sbatch did not take the {name} job ({cause}); check its options.");
    }

    private static Process Start(ProcessStartInfo sbatch)
    {
        try
        {
            return Process.Start(sbatch)!;
        }
        catch (Win32Exception error)
        {
            throw new InvalidInputException(
                "sbatch is not on the PATH; submit from a login node, or start the shards yourself.", error);
        }
    }

    [GeneratedRegex("^(-a|--arr|--wr)")]
    private static partial Regex Reserved();

    [GeneratedRegex("^(-G|--gpu|--gres|--[a-z]+-per-gpu)")]
    private static partial Regex AboutGpus();

    [GeneratedRegex("^[0-9]+(?=;|$)", RegexOptions.Multiline)]
    private static partial Regex JobId();

    private string SubmitCollect(string folder, string logs, string? array)
    {
        // After any ending, so that a shard that ran out of time is named rather than waited for.
        string[] after = array is null ? [] : [$"--dependency=afterany:{array}"];
        string command = Words([.. Tool, "collect", folder, .. CollectArguments]);
        IEnumerable<string> withoutGpus =
            SbatchOptions.Where((word, i) => !AboutGpus().IsMatch(word.StartsWith('-') || i == 0 ? word : SbatchOptions[i - 1]));

        // Collecting needs no GPU, but some partitions take no job without one.
        InvalidInputException? refusal = null;
        foreach (IEnumerable<string> options in new[] { withoutGpus, SbatchOptions })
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
            : new($"{refusal!.Message} The shards run as job {array}; collect them yourself when it ends.", refusal);
    }
}
