using System.CommandLine;
using GpuBim.Files;

namespace GpuBim.Cli.Options;

/// <summary><c>--method</c>: one method, or a list to compare.</summary>
internal sealed class MethodOption() : TextOption(
    "--method",
    "name",
    $"{Wording.OneOf(Names.All(typeof(Method)))}; auto is the fastest that meets --tol. "
        + "A list such as bim,reflection2 compares them.",
    "auto")
{
    public Method[] Read(ParseResult parsed) =>
        Array.ConvertAll(Text(parsed).Split(',', StringSplitOptions.TrimEntries), Choice<Method>);
}
