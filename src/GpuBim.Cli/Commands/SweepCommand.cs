using System.CommandLine;
using GpuBim.Campaigns;
using GpuBim.Campaigns.Clusters;
using GpuBim.Cli.Options;
using GpuBim.Cli.Output;

namespace GpuBim.Cli.Commands;

/// <summary><c>gpubim sweep</c>: a campaign, here or on a cluster.</summary>
internal sealed class SweepCommand : ToolCommand
{
    private readonly Argument<string> file = new("campaign.json")
    {
        Description = """The points, as in { "task": "pair", "kappa": [4, 0.25], "psiDegrees": 45, "charges": [[1, 1], [1, 2]],"""
            + """ "separation": { "from": 1e-4, "to": 10, "count": 21, "log": true } }. """
            + """The task "delta" takes "kappa", "gamma" and "psiDegrees". """
            + """The tasks "solve" and "delta" take any "scene", with "$name" for each of its "parameters".""",
    };

    private readonly TextOption folder =
        new("--out", "DIR", "A new or empty folder, or this campaign's own to resume or extend it.") { Required = true };
    private readonly ShardOption shard = new();
    private readonly SlurmOptionSet cluster = new();
    private readonly Flag retryFailed = new("--retry-failed", "Solve again the points that failed before.");
    private readonly TextOption tolerance =
        new("--tol", "tol", "Replaces \"tol\" of the campaign, which makes it another campaign.");
    private readonly PrecisionOption precision = new();
    private readonly MemoryOption memory = new();
    private readonly DeviceOptionSet devices = new();
    private readonly CampaignReport report = new();

    public SweepCommand()
        : base("sweep", "Solve every point of a campaign. The same command resumes it after any interruption.")
    {
        Add(file);
        Add(folder);
        Add(shard);
        cluster.AddTo(this);
        Add(retryFailed);
        Add(tolerance);
        Add(precision);
        Add(memory);
        devices.AddTo(this);
        report.AddTo(this);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "sweep examples/forces.campaign.json --out runs/forces",
        "sweep examples/delta.campaign.json --out runs/delta --shard 0/4",
        "sweep examples/rods.campaign.json --out runs/rods",
        "sweep examples/delta.campaign.json --out runs/delta --slurm 16%4 --sbatch \"--gpus=1 --cpus-per-task=8 --time=30\"",
    ];

    public override ExitCode Run(ParseResult parsed, Terminal terminal)
    {
        var options = new SweepOptions
        {
            Shard = shard.Read(parsed),
            MemoryLimit = memory.Read(parsed),
            Precision = precision.Read(parsed),
            RetryFailed = parsed.GetValue(retryFailed),
        };
        Campaign campaign = parsed.TextOfFile() is string text
            ? CampaignFile.Parse(text)
            : CampaignFile.Load(parsed.GetRequiredValue(file));
        campaign = tolerance.IsGiven(parsed) ? campaign with { Tolerance = tolerance.Number(parsed) } : campaign;
        string path = parsed.GetRequiredValue(folder);
        if (cluster.Read(parsed) is Slurm slurm)
        {
            slurm = ForNodes(slurm, parsed);
            SlurmJobs jobs = slurm.Submit(campaign, path, cluster.ShardCount(parsed), options.RetryFailed);
            if (jobs.ArrayJob is not null && slurm.Cores is null && slurm.Options.LeavesGpuOneCore)
            {
                terminal.Warn(
                    "the shards ask for a GPU but no cores, so they may get one, which cannot keep the GPU busy; "
                    + "add --cpus-per-task=8 to --sbatch.");
            }

            return report.Write(jobs, parsed, terminal);
        }

        SweepProgress run = RunHere(campaign, path, options, parsed, terminal);
        return options.Shard == Shard.Whole
            ? report.Write(path, partial: false, parsed, terminal, run)
            : report.Write(options.Shard, run, parsed, terminal);
    }

    private SweepProgress RunHere(Campaign campaign, string path, SweepOptions options, ParseResult parsed, Terminal terminal)
    {
        Device device = devices.OpenWhenNeeded(parsed, terminal);
        var display = new SweepDisplay(terminal);
        try
        {
            using (display)
            {
                return Sweep.Run(campaign, path, options with { Device = device }, display, terminal.Cancellation);
            }
        }
        catch (Exception) when (display.Last is SweepProgress last)
        {
            terminal.Note($"{last.Finished} of {last.Total} points are safe in {path}; the same command resumes the sweep.");
            throw;
        }
    }

    /// <summary>Passes on the options that concern the nodes. The device is theirs, so it is not opened here.</summary>
    private Slurm ForNodes(Slurm slurm, ParseResult parsed)
    {
        if (shard.IsGiven(parsed))
        {
            throw new InvalidInputException("--slurm chooses the shards itself; leave out --shard or --slurm.");
        }

        IEnumerable<TextOption> given = Options.OfType<TextOption>()
            .Where(option => option.Name is "--device" or "--threads" or "--memory" or "--precision" && option.IsGiven(parsed));
        return slurm with
        {
            Cores = given.FirstOrDefault(option => option.Name == "--threads")?.Count(parsed),
            SweepArguments = [.. given.SelectMany(option => new[] { option.Name, option.Text(parsed) })],
            CollectArguments = parsed.GetValue(report.NoPlots) ? [report.NoPlots.Name] : [],
        };
    }
}
