using System.CommandLine;

namespace GpuBim.Cli.Commands;

/// <summary>
/// A command of the tool: it adds its options in its constructor, and is listed in <see cref="Tool.CreateRoot"/>.
/// It reports failure by throwing, which <see cref="Tool"/> turns into a message and an exit code.
/// </summary>
internal abstract class ToolCommand(string name, string description) : Command(name, description)
{
    /// <summary>Command lines for the help page, each from the command's name on. The first is the most typical.</summary>
    public abstract IReadOnlyList<string> Examples { get; }

    /// <summary>The JSON that a caller from C or Python gave in place of the command's file; null if it is a real file.</summary>
    public string? TextOfFile { get; set; }

    public abstract ExitCode Run(ParseResult parsed, Terminal terminal);
}
