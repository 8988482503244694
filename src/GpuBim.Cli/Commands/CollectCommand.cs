using System.CommandLine;

namespace GpuBim.Cli.Commands;

internal sealed class CollectCommand() : ToolCommand("collect", "Not implemented.")
{
    public override IReadOnlyList<string> Examples => ["collect"];

    public override ExitCode Run(ParseResult parsed, Terminal terminal) => throw new NotImplementedException();
}
