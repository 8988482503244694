using System.CommandLine;
using System.CommandLine.Parsing;

namespace GpuBim.Cli.Options;

/// <summary>Tells what the user typed from what a default supplies, for an option that belongs to a set.</summary>
internal static class GivenOptions
{
    public static bool Gives(this ParseResult parsed, string option) =>
        parsed.GetResult(option) is OptionResult { Implicit: false };
}
