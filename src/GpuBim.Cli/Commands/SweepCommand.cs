using System.CommandLine;

namespace GpuBim.Cli.Commands;

internal sealed class SweepCommand() : ToolCommand("sweep", "Not implemented.")
{
    public override IReadOnlyList<string> Examples => ["sweep"];

    public override ExitCode Run(ParseResult parsed, Terminal terminal) => throw new NotImplementedException();
}
