using System.CommandLine;
using System.CommandLine.Parsing;
using GpuBim.Cli.Commands;
using GpuBim.Files;

namespace GpuBim.Cli.Options;

/// <summary>Tells what the user typed from what a default supplies, for an option that belongs to a set.</summary>
internal static class GivenOptions
{
    public static bool Gives(this ParseResult parsed, string option) =>
        parsed.GetResult(option) is OptionResult { Implicit: false };

    /// <summary>The JSON that stands in for the command's file, if a caller gave any.</summary>
    public static string? TextOfFile(this ParseResult parsed) => ((ToolCommand)parsed.CommandResult.Command).TextOfFile;

    /// <summary>Reads the command's file, or the text that stands in for it.</summary>
    public static JsonInput Json(this ParseResult parsed, string path) =>
        parsed.TextOfFile() is string text ? JsonInput.Parse(text) : JsonInput.Load(path);
}
