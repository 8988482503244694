using System.CommandLine;

namespace GpuBim.Cli.Commands;

internal sealed class DeltaCommand() : ToolCommand("delta", "Not implemented.")
{
    public override IReadOnlyList<string> Examples => ["delta"];

    public override ExitCode Run(ParseResult parsed, Terminal terminal) => throw new NotImplementedException();
}
