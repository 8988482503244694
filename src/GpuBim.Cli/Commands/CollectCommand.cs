using System.CommandLine;
using GpuBim.Cli.Options;
using GpuBim.Cli.Output;

namespace GpuBim.Cli.Commands;

/// <summary><c>gpubim collect</c>: the results in a campaign's folder, as one table.</summary>
internal sealed class CollectCommand : ToolCommand
{
    private readonly Argument<string> folder = new("DIR") { Description = "The folder that sweep ran into." };
    private readonly Flag partial = new("--partial", "Write the results even if points are missing; their status says so.");
    private readonly CampaignReport report = new();

    public CollectCommand()
        : base("collect", "Gather a campaign's shards into results.csv and plots, or name what is missing.")
    {
        Add(folder);
        Add(partial);
        report.AddTo(this);
    }

    public override IReadOnlyList<string> Examples => ["collect runs/forces", "collect runs/forces --partial --no-plots"];

    public override ExitCode Run(ParseResult parsed, Terminal terminal) =>
        report.Write(parsed.GetRequiredValue(folder), parsed.GetValue(partial), parsed, terminal);
}
