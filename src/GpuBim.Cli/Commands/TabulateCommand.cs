using System.CommandLine;

namespace GpuBim.Cli.Commands;

internal sealed class TabulateCommand() : ToolCommand("tabulate", "Not implemented.")
{
    public override IReadOnlyList<string> Examples => ["tabulate"];

    public override ExitCode Run(ParseResult parsed, Terminal terminal) => throw new NotImplementedException();
}
