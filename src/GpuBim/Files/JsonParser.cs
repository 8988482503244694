namespace GpuBim.Files;

/// <summary>
/// Parses JSON with comments and trailing commas. System.Text.Json keeps neither the line of a value nor the spacing around a
/// comma, and the messages need the first as the detection of decimal commas needs the second.
/// </summary>
internal sealed class JsonParser
{
    public const int DeepestNesting = 32;

    private readonly JsonScanner scanner;
    private long values;

    private JsonParser(JsonScanner scanner) => this.scanner = scanner;

    /// <exception cref="InvalidInputException">The text is malformed, or past a limit.</exception>
    public static JsonSyntax Parse(string text, string? file)
    {
        var scanner = new JsonScanner(text, file);
        scanner.SkipSpace();
        if (scanner.AtEnd)
        {
            throw new Place(file).Error("there is nothing to read; write a JSON object, { ... }.");
        }

        if (scanner.Next is not ('{' or '['))
        {
            throw scanner.Expected("an object that starts with {");
        }

        JsonSyntax root = new JsonParser(scanner).ReadValue(depth: 0);
        scanner.SkipSpace();
        return scanner.AtEnd
            ? root
            : throw scanner.Error("text follows the last closing bracket; remove it, or check the brackets.");
    }

    private JsonSyntax ReadValue(int depth)
    {
        if (++values > ReadingLimits.MaxJsonValues)
        {
            throw scanner.Error(
                $"there are more values than the {ReadingLimits.MaxJsonValues} that memory holds; give fewer bodies or probes.");
        }

        if (depth == DeepestNesting && scanner.Next is '{' or '[')
        {
            throw scanner.Error($"the nesting is deeper than the limit of {DeepestNesting}; check the brackets.");
        }

        int line = scanner.Line;
        return scanner.Take('{') ? new(JsonKind.Object, line, "", ReadMembers(depth + 1, line))
            : scanner.Take('[') ? new(JsonKind.List, line, "", ReadItems(depth + 1, line))
            : scanner.Next == '"' ? new(JsonKind.Quoted, line, scanner.ReadQuoted(), [])
            : scanner.AtWord ? new(JsonKind.Bare, line, scanner.ReadWord(), [])
            : throw scanner.Expected("a value");
    }

    private List<JsonSyntax> ReadMembers(int depth, int openedOn)
    {
        List<JsonSyntax> members = [];
        for (scanner.SkipSpace(); !scanner.Take('}'); scanner.SkipSpace())
        {
            int line = scanner.Line;
            string key = ReadKey(members.LastOrDefault());
            members.Add(ReadValue(depth) with { Key = key, Line = line });
            scanner.SkipSpace();
            if (!scanner.Take(',') && scanner.Next != '}')
            {
                throw scanner.Expected($"a comma, or the }} that closes the {{ of line {openedOn}");
            }
        }

        return members;
    }

    /// <summary>Reads a key and its colon, up to the start of its value.</summary>
    private string ReadKey(JsonSyntax? previous)
    {
        if (scanner.AtWord)
        {
            string word = scanner.ReadWord();
            throw scanner.Error(previous is { Kind: JsonKind.Bare } && char.IsAsciiDigit(word[0])
                ? $"{Wording.Quote(previous.Key)} is {Wording.Quote($"{previous.Text},{word}")}, which has a decimal comma "
                    + "or a thousands separator; write numbers like 0.5 or 1500."
                : $"a key must be in double quotes; write {Wording.Quote(word)}.");
        }

        string key = scanner.Next == '"' ? scanner.ReadQuoted() : throw scanner.Expected("a key in double quotes, or }");
        scanner.SkipSpace();
        if (!scanner.Take(':'))
        {
            throw scanner.Expected($"a colon after the key {Wording.Quote(key)}");
        }

        scanner.SkipSpace();
        return key;
    }

    /// <summary>
    /// [0,5, 1] is valid JSON, and yet its author probably meant 0.5. A comma between digits is therefore refused where the
    /// same list separates other items in another way, or where a leading zero follows it, as in [0,05,1].
    /// </summary>
    private List<JsonSyntax> ReadItems(int depth, int openedOn)
    {
        List<JsonSyntax> items = [];
        string? suspect = null;
        bool spaced = false, notAList = false;
        for (scanner.SkipSpace(); !scanner.Take(']');)
        {
            JsonSyntax item = ReadValue(depth);
            if (items.Count > 0 && !spaced && CouldBeOneNumber(items[^1], item))
            {
                suspect ??= $"{items[^1].Text},{item.Text}";
                notAList |= item.Text is ['0', >= '0' and <= '9', ..];
            }

            items.Add(item);
            notAList |= spaced;
            spaced = scanner.SkipSpace();
            bool separated = scanner.Take(',') || scanner.Next == ']';
            if (suspect is not null && (notAList || scanner.Next == ';' || (!separated && scanner.AtWord)))
            {
                throw scanner.Error($"{Wording.Quote(suspect)} looks like a number with a decimal comma; write it with a point, "
                    + "or put a space after the comma if these are two numbers.");
            }

            if (!separated)
            {
                throw scanner.Expected($"a comma, or the ] that closes the [ of line {openedOn}");
            }

            spaced |= scanner.SkipSpace();
        }

        return items;
    }

    private static bool CouldBeOneNumber(JsonSyntax whole, JsonSyntax fraction) =>
        whole.Kind == JsonKind.Bare && whole.Text.TrimStart('-', '+', '\u2212').All(char.IsAsciiDigit)
        && fraction.Kind == JsonKind.Bare && char.IsAsciiDigit(fraction.Text[0]) && !fraction.Text.Contains('.');
}
