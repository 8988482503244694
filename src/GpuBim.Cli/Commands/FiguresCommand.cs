using System.CommandLine;

namespace GpuBim.Cli.Commands;

internal sealed class FiguresCommand() : ToolCommand("figures", "Not implemented.")
{
    public override IReadOnlyList<string> Examples => ["figures"];

    public override ExitCode Run(ParseResult parsed, Terminal terminal) => throw new NotImplementedException();
}
