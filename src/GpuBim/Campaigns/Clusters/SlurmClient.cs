using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using GpuBim.Files;

namespace GpuBim.Campaigns.Clusters;

/// <summary>Runs Slurm's own commands, and reads what they print.</summary>
internal static partial class SlurmClient
{
    /// <summary>Submits a script, and returns without waiting for the job.</summary>
    /// <param name="name">What a message calls the job.</param>
    /// <param name="options">The options of sbatch.</param>
    /// <param name="script">The path of the script.</param>
    /// <exception cref="InvalidInputException">sbatch is absent, or gives no job.</exception>
    public static SlurmJob Submit(string name, IEnumerable<string> options, string script)
    {
        Answer answer = Run("sbatch", [.. options, "--parsable", script]) ?? throw new InvalidInputException(
            "sbatch is not on the PATH; submit from a login node, or start the shards yourself.");

        // With --wait, the exit code is that of the job, which was submitted all the same.
        if (JobLine().Match(answer.Output) is { Success: true } line)
        {
            return new(line.Groups["id"].Value, line.Groups["cluster"].Success ? line.Groups["cluster"].Value : null);
        }

        string said = Wording.Printable(answer.Error.Trim().ReplaceLineEndings("; "));
        string cause = said.Length > 0 ? $" ({said})" : "";
        throw new InvalidInputException(answer.ExitCode == 0
            ? $"sbatch gave no id for the {name} job{cause}; look for the job with squeue before you submit it again."
            : $"sbatch did not take the {name} job{cause}; check its options.");
    }

    /// <summary>Returns the limits on job arrays, or null if scontrol does not tell them.</summary>
    /// <param name="cluster">The cluster to ask, or null for the one that takes jobs by default.</param>
    /// <returns>One more than the highest index of a task, and the most tasks in one array.</returns>
    public static (int Indices, int Tasks)? ArrayLimits(string? cluster)
    {
        // Among several clusters sbatch makes the choice, and scontrol can ask only one.
        cluster ??= Environment.GetEnvironmentVariable("SBATCH_CLUSTERS");
        string[] where = cluster is null ? [] : [$"--clusters={cluster}"];
        bool isSeveral = cluster is "all" || cluster?.Contains(',') == true;
        if (isSeveral || Run("scontrol", [.. where, "show", "config"]) is not Answer answer)
        {
            return null;
        }

        int? Setting(Regex name) =>
            int.TryParse(name.Match(answer.Output).Groups[1].Value, CultureInfo.InvariantCulture, out int value) ? value : null;
        return Setting(MaxArraySize()) is int indices ? (indices, Setting(MaxArrayTasks()) ?? indices) : null;
    }

    /// <summary>Returns what a program printed, or null if it cannot be started.</summary>
    private static Answer? Run(string program, string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };

        // This variable stands for --array, and would make an array of the job that collects.
        start.Environment.Remove("SBATCH_ARRAY_INX");
        try
        {
            using Process process = Process.Start(start)!;
            Task<string> error = process.StandardError.ReadToEndAsync();
            string output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return new(process.ExitCode, output, error.Result);
        }
        catch (Win32Exception)
        {
            return null;
        }
    }

    [GeneratedRegex(@"^(?<id>[0-9]+)(;(?<cluster>\S+))?$", RegexOptions.Multiline)]
    private static partial Regex JobLine();

    [GeneratedRegex(@"^MaxArraySize\s*=\s*([0-9]+)", RegexOptions.Multiline)]
    private static partial Regex MaxArraySize();

    [GeneratedRegex(@"^SchedulerParameters\s*=.*\bmax_array_tasks=([0-9]+)", RegexOptions.Multiline)]
    private static partial Regex MaxArrayTasks();

    private sealed record Answer(int ExitCode, string Output, string Error);
}
