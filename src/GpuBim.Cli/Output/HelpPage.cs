using System.CommandLine;
using System.CommandLine.Help;
using GpuBim.Cli.Commands;

namespace GpuBim.Cli.Output;

/// <summary>System.CommandLine's help, followed by examples and exit codes.</summary>
internal static class HelpPage
{
    private const int Width = 100;

    public static void Write(HelpAction standard, ParseResult parsed, TextWriter output)
    {
        standard.MaxWidth = Math.Min(standard.MaxWidth, Width);
        parsed.Invoke(new() { Output = output });

        Command command = parsed.CommandResult.Command;
        IEnumerable<string> examples = command is ToolCommand one
            ? one.Examples
            : command.Subcommands.OfType<ToolCommand>().Select(each => each.Examples[0]);

        output.WriteLine("Examples:");
        foreach (string example in examples)
        {
            output.WriteLine($"  {Tool.Name} {example}");
        }

        output.WriteLine();
        output.WriteLine("Exit codes:");
        output.WriteLine("  0 success, 2 bad input, 3 tolerance not met, 4 device or memory not there, 130 interrupted");
    }
}
