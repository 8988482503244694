using System.Text.RegularExpressions;

namespace GpuBim.Tests.Manual;

/// <summary>A fenced block of a page of the manual.</summary>
/// <param name="Place">The page and the line.</param>
/// <param name="Language">The word after the fence.</param>
/// <param name="Mark">The comment on the line above it, such as <c>slow</c>; docs/architecture.md lists them.</param>
/// <param name="Text">What it holds.</param>
/// <param name="Output">The text block right after it, which shows what it prints.</param>
internal sealed partial record Listing(string Place, string Language, string Mark, string Text, string? Output)
{
    public static IEnumerable<string> Pages => ["README.md", .. Checkout.Files("docs", "*.md")];

    /// <summary>Each command with the output that is shown for it, if any is.</summary>
    public IEnumerable<(string Line, string? Output)> Commands => Language switch
    {
        "sh" => Text.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => (line, (string?)null)),
        "console" => ("\n" + Text).Split("\n$ ").Skip(1).Select(part => part.Split('\n', 2))
            .Select(parts => (parts[0], parts is [_, { Length: > 0 } shown] ? shown : null)),
        _ => [],
    };

    public static IEnumerable<Listing> On(string page)
    {
        string text = Checkout.Read(page).ReplaceLineEndings("\n");
        return Fence().Matches(text).Select(match => new Listing(
            $"{page}, line {text.AsSpan(0, match.Index).Count('\n') + 1}",
            match.Groups["language"].Value,
            match.Groups["mark"].Value,
            match.Groups["text"].Value,
            match.Groups["output"] is { Success: true } output ? output.Value : null));
    }

    /// <summary>The words of a command, as a shell takes double quotes.</summary>
    public static string[] Words(string line) => [.. Word().Matches(line).Select(word => word.Value.Trim('"'))];

    [GeneratedRegex(
        @"(^<!-- (?<mark>[^\n]*) -->\n)?^```(?<language>\w*)\n(?<text>(?>.*?(?=^```)))```(\n\n```text\n(?<output>.*?)^```)?",
        RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fence();

    [GeneratedRegex("\"[^\"]*\"|\\S+")]
    private static partial Regex Word();
}
