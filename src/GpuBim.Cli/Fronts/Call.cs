using System.CommandLine;
using System.Text.Json;
using GpuBim.Cli.Commands;
using GpuBim.Files;

namespace GpuBim.Cli.Fronts;

/// <summary>
/// A call from C or Python. It becomes a command line with --json, which the tool's own command then runs, so every flag, key,
/// field and message of the tool reaches those languages as it is.
/// </summary>
/// <param name="Command">A new instance of the command.</param>
/// <param name="Options">A JSON object whose keys are the command's flags, or null.</param>
internal sealed record Call(ToolCommand Command, string? Options)
{
    private const string Example = """{"tol": 1e-6}""";

    /// <summary>Options may have what scenes may.</summary>
    private static readonly JsonDocumentOptions Lenient =
        new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };

    /// <summary>The file or folder that the command works on, if it takes one.</summary>
    public string? Path { get; init; }

    /// <summary>The JSON text that stands in for that file.</summary>
    public string? Text { get; init; }

    /// <summary>Runs the command. It prints its JSON to the terminal, and throws what the tool would report.</summary>
    public ExitCode Run(Terminal terminal)
    {
        Command.TextOfFile = Text;
        string[] arguments = [.. FileArgument(), .. Flags(), "--json"];
        return Tool.Execute(Command.Parse(arguments, Tool.Parsing), terminal);
    }

    /// <summary>Flags match in any spelling, so that cross-check, cross_check and crossCheck are one.</summary>
    private static string Letters(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    private static JsonElement ParseObject(string text)
    {
        try
        {
            JsonElement root = JsonElement.Parse(text, Lenient);
            return root.ValueKind == JsonValueKind.Object
                ? root
                : throw new InvalidInputException($"the options are not a JSON object; write them as in {Example}.");
        }
        catch (JsonException error)
        {
            throw new InvalidInputException(
                $"the options are not valid JSON at byte {error.BytePositionInLine + 1} of line {error.LineNumber + 1}; "
                + $"write them as in {Example}.",
                error);
        }
    }

    /// <summary>Returns an item of a flag's value. A null in a list is the underscore that skips a body.</summary>
    private static string Word(JsonElement item, string flag) => item.ValueKind switch
    {
        JsonValueKind.String => item.GetString()!,
        JsonValueKind.Number => item.GetRawText(),
        JsonValueKind.Null => "_",
        _ => throw new InvalidInputException(
            $"{flag} has the value {Wording.Quote(item.GetRawText())}; give a number, a text or a flat list of them."),
    };

    /// <summary>A path that starts with a dash must not be taken for a flag.</summary>
    private string[] FileArgument() => Text is not null ? ["the text"]
        : Path is null ? []
        : Path.StartsWith('-') ? [$"./{Path}"]
        : [Path];

    private IEnumerable<string> Flags() => string.IsNullOrWhiteSpace(Options)
        ? []
        : ParseObject(Options).EnumerateObject().SelectMany(member => Words(member.Name, member.Value));

    private string[] Words(string key, JsonElement value)
    {
        // A switch that is turned off is the flag for its opposite, if there is one, as with --no-matrix.
        Option? opposite = Find($"no-{key}");
        if (opposite is not null && value.ValueKind == JsonValueKind.False)
        {
            return [opposite.Name];
        }

        if ((Find(key) ?? opposite) is not Option option)
        {
            string[] known = [.. Command.Options.Where(each => !each.Hidden).Select(each => each.Name[2..]).Except(["json"])];
            throw new InvalidInputException($"unknown option {Wording.Quote(key)}; {Wording.Suggest(key, known)}");
        }

        string flag = option.Name;
        bool takesValue = option.Arity.MaximumNumberOfValues > 0;
        return (value.ValueKind, takesValue) switch
        {
            (JsonValueKind.Null, _) or (JsonValueKind.False, false) => [],
            (JsonValueKind.True, false) => option == opposite ? [] : [flag],
            (_, false) => throw new InvalidInputException($"{flag} is a switch; give it true or false."),
            (JsonValueKind.Array, _) => [flag, string.Join(',', value.EnumerateArray().Select(item => Word(item, flag)))],
            _ => [flag, Word(value, flag)],
        };
    }

    private Option? Find(string key) =>
        Command.Options.FirstOrDefault(option => Letters(option.Name) == Letters(key));
}
