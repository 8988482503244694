using System.CommandLine;
using GpuBim.Campaigns;
using GpuBim.Campaigns.Clusters;
using GpuBim.Cli.Options;
using GpuBim.Plots;

namespace GpuBim.Cli.Output;

/// <summary>
/// The ending that <c>sweep</c> and <c>collect</c> share: results.csv, the plots, and what is wrong with any point.
/// </summary>
internal sealed class CampaignReport
{
    private const int MaxNamed = 5;

    public Flag NoPlots { get; } = new("--no-plots", "Write results.csv without drawing it.");

    public Flag Json { get; } = Flag.Json();

    public void AddTo(Command command)
    {
        command.Add(NoPlots);
        command.Add(Json);
    }

    /// <param name="folder">The campaign's folder.</param>
    /// <param name="partial">Whether to write the results even if points are missing.</param>
    /// <param name="parsed">The command line.</param>
    /// <param name="terminal">Where to print.</param>
    /// <param name="run">What this process has just solved, if anything.</param>
    public ExitCode Write(string folder, bool partial, ParseResult parsed, Terminal terminal, SweepProgress? run = null)
    {
        CampaignResults results = CampaignResults.Open(folder, terminal.Cancellation);
        int points = results.Campaign.Count;
        int missing = results.MissingCount;
        NameMissing(results, partial, terminal);
        string csv = Path.Combine(folder, "results.csv");
        results.WriteCsv(csv, terminal.Cancellation);
        int failed = NameFaults(results, terminal);
        IReadOnlyList<string> plots = parsed.GetValue(NoPlots) ? [] : Draw(results, Path.Combine(folder, "plots"), terminal);
        if (parsed.GetValue(Json))
        {
            JsonOutput.WriteObject(terminal.Output, json =>
            {
                json.WriteNumber("version", JsonOutput.Version);
                json.WriteUnits(results.Campaign.UnitNames);
                json.WriteNumber("points", points);
                json.WriteNumber("resumed", run?.Resumed ?? points - missing);
                json.WriteNumber("failed", failed);
                json.WriteNumber("missing", missing);
                json.WriteString("results", csv);
                json.WriteStrings("plots", plots);
            });
        }
        else
        {
            terminal.Output.WriteLine(Summary(points, run?.Resumed ?? 0, failed, missing));
            plots.Prepend(csv).ToList().ForEach(terminal.Output.WriteLine);
            terminal.Output.WriteLine(Legend(results.Campaign));
        }

        return failed > 0 ? ExitCode.ToleranceNotMet : ExitCode.Success;
    }

    /// <summary>The ending of a shard, which leaves the results to <c>collect</c>.</summary>
    public ExitCode Write(Shard shard, SweepProgress run, ParseResult parsed, Terminal terminal)
    {
        if (parsed.GetValue(Json))
        {
            JsonOutput.WriteObject(terminal.Output, json =>
            {
                json.WriteNumber("version", JsonOutput.Version);
                json.WriteString("shard", shard.ToString());
                json.WriteNumber("points", run.Total);
                json.WriteNumber("resumed", run.Resumed);
                json.WriteNumber("failed", run.Failed);
            });
        }
        else
        {
            terminal.Output.WriteLine($"shard {shard}: {Summary(run.Total, run.Resumed, run.Failed, 0)}");
        }

        return run.Failed > 0 ? ExitCode.ToleranceNotMet : ExitCode.Success;
    }

    public ExitCode Write(SlurmJobs jobs, ParseResult parsed, Terminal terminal)
    {
        if (parsed.GetValue(Json))
        {
            JsonOutput.WriteObject(terminal.Output, json =>
            {
                json.WriteNumber("version", JsonOutput.Version);
                json.WriteString("arrayJob", jobs.ArrayJob?.Id);
                json.WriteString("shards", Slurm.Ranges(jobs.Shards));
                json.WriteString("collectJob", jobs.CollectJob.Id);
                json.WriteString("cluster", jobs.CollectJob.Cluster);
                json.WriteString("logs", jobs.LogFolder);
            });
        }
        else
        {
            terminal.Output.WriteLine(
                jobs.ArrayJob is null ? "every shard is finished" : $"{jobs.ArrayJob}: shards {Slurm.Ranges(jobs.Shards)}");
            terminal.Output.WriteLine($"{jobs.CollectJob}: collect");
            terminal.Output.WriteLine($"logs in {jobs.LogFolder}");
        }

        return ExitCode.Success;
    }

    private static void NameMissing(CampaignResults results, bool partial, Terminal terminal)
    {
        if (results.MissingCount == 0)
        {
            return;
        }

        Name(results.Missing.Take(MaxNamed), row => $"missing: {row}", terminal);
        string gaps = $"{results.MissingCount} of {results.Campaign.Count} points are missing{Where(results.UnfinishedShards())}";
        if (!partial)
        {
            throw new InvalidInputException($"{gaps}; repeat the sweep, or add --partial to collect the rest.");
        }

        terminal.Warn(gaps + ".");
    }

    /// <summary>Names what the user should know about the finished points, and counts those that failed.</summary>
    private static int NameFaults(CampaignResults results, Terminal terminal)
    {
        IEnumerable<CampaignRow> failures = results.Rows.Where(row => !row.IsOk && !row.IsMissing);
        int failed = Name(failures, row => $"failed: {row}: {row.Status}", terminal);
        Name(results.Rows.Where(row => row.Warning is not null), row => $"{row}: {row.Warning}", terminal);
        NoteMixture(results.ToolVersions, "versions", terminal);
        NoteMixture([.. results.Devices.Select(name => name.Split(':')[0]).Distinct()], "devices", terminal);
        return failed;
    }

    /// <summary>A node that cannot draw has still produced the results.</summary>
    private static IReadOnlyList<string> Draw(CampaignResults results, string folder, Terminal terminal)
    {
        try
        {
            return CampaignPlots.Draw(results, folder, terminal.Cancellation);
        }
        catch (IOException error)
        {
            terminal.Warn($"results.csv is written, but not the plots: {error.Message}");
            return [];
        }
    }

    private static void NoteMixture(IReadOnlyList<string> sources, string kind, Terminal terminal)
    {
        if (sources.Count > 1)
        {
            terminal.Note($"the points come from different {kind}, whose last digits may differ: {string.Join(", ", sources)}.");
        }
    }

    private static string Legend(Campaign campaign) => campaign is SceneCampaign
        ? $"Units: {campaign.UnitNames.Summary}. V = ΦQ, and C = Φ⁻¹ is Maxwell's matrix."
        : SolutionTable.PairLegend;

    private static string Summary(int points, int resumed, int failed, int missing) =>
        $"{points} {(points == 1 ? "point" : "points")}{(resumed > 0 ? $" ({resumed} from earlier runs)" : "")}"
        + $": {points - failed - missing} ok"
        + (failed > 0 ? $", {failed} failed" : "")
        + (missing > 0 ? $", {missing} missing" : "");

    private static string Where(IReadOnlyList<Shard> shards) => shards is [{ Count: > 1 } first, ..]
        ? $", in {(shards.Count == 1 ? "shard" : "shards")} {Slurm.Ranges(shards.Select(shard => shard.Index))} of {first.Count}"
        : "";

    /// <summary>Warns of the first few rows, and counts them all.</summary>
    private static int Name(IEnumerable<CampaignRow> rows, Func<CampaignRow, string> describe, Terminal terminal)
    {
        int count = 0;
        foreach (CampaignRow row in rows)
        {
            if (++count <= MaxNamed)
            {
                terminal.Warn(describe(row));
            }
        }

        if (count > MaxNamed)
        {
            terminal.Warn($"and {count - MaxNamed} more such points.");
        }

        return count;
    }
}
