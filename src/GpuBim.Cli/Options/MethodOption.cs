using System.CommandLine;
using GpuBim.Files;

namespace GpuBim.Cli.Options;

/// <summary><c>--method</c>: one method, or a list to compare. A table is not among them, since it needs a file.</summary>
internal sealed class MethodOption : TextOption
{
    private static readonly string[] Offered = [.. EnumNames.All<Method>().Except([EnumNames.NameOf(Method.Table)])];

    public MethodOption()
        : base(
            "--method",
            "name",
            $"{Wording.OneOf(Offered)}; auto is the fastest that meets --tol. A list such as bim,reflection2 compares them.",
            "auto") => Words = Offered;

    public Method[] Read(ParseResult parsed) => Array.ConvertAll(
        Text(parsed).Split(',', StringSplitOptions.TrimEntries),
        word => Offered.Contains(word, StringComparer.OrdinalIgnoreCase)
            ? Choice<Method>(word)
            : throw new InvalidInputException($"{Name} has no value {Wording.Quote(word)}; {Wording.Suggest(word, Offered)}"));
}
