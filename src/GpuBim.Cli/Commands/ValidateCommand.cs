using System.CommandLine;

namespace GpuBim.Cli.Commands;

internal sealed class ValidateCommand() : ToolCommand("validate", "Not implemented.")
{
    public override IReadOnlyList<string> Examples => ["validate"];

    public override ExitCode Run(ParseResult parsed, Terminal terminal) => throw new NotImplementedException();
}
