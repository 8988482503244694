namespace GpuBim.Files;

/// <summary>A value in an input file, read as whatever its key calls for. Every refusal says where the value stands.</summary>
internal sealed class JsonInput
{
    public const int LargestMebibytes = 256;

    private readonly JsonSyntax syntax;

    /// <summary>What messages call this value.</summary>
    private readonly string label;

    private JsonInput(JsonSyntax syntax, Place parent, string label)
    {
        this.syntax = syntax;
        this.label = label;
        Place = parent with { Line = syntax.Line };
    }

    public Place Place { get; }

    public JsonSyntax Syntax => syntax;

    public JsonKind Kind => syntax.Kind;

    /// <summary>Its key as it was written, if it is a member of an object.</summary>
    public string Key => syntax.Key;

    public bool IsNull => Kind == JsonKind.Bare && syntax.Text == "null";

    public static JsonInput Load(string path) => Parse(TextFile.Read(path, LargestMebibytes), path);

    public static JsonInput Parse(string text, string? file = null) =>
        text.Length <= LargestMebibytes << 20
            ? Of(JsonParser.Parse(text, file), file)
            : throw new Place(file).Error(
                $"the text is larger than the limit of {LargestMebibytes} MiB; check that it is the right one.");

    public static JsonInput Of(JsonSyntax root, string? file) => new(root, new(file), "the top level");

    /// <summary>The same value, with errors in it and below it naming a subject such as "body 2".</summary>
    public JsonInput About(string subject) => new(syntax, Place with { Detail = subject }, "this");

    public double Number()
    {
        string text = Kind is JsonKind.Bare or JsonKind.Quoted ? syntax.Text : throw Mismatch("a number");
        return Place.Check(() => NumberText.Parse(text, label));
    }

    /// <summary>A number that passes one of the checks of <see cref="Require"/>.</summary>
    public double Number(Func<double, string, double> check)
    {
        double value = Number();
        return Place.Check(() => check(value, label));
    }

    /// <summary>Three numbers that each pass one of the checks of <see cref="Require"/>.</summary>
    public Vector3D Vector(Func<double, string, double> check)
    {
        IReadOnlyList<JsonInput> items = Kind == JsonKind.List ? Items() : throw Mismatch("three numbers, [x, y, z]");
        if (items.Count != 3)
        {
            string hint = items.Count > 3 ? ", with decimal points and no decimal commas" : "";
            throw Place.Error(
                $"{label} has {items.Count} {(items.Count == 1 ? "item" : "items")}; give three numbers, [x, y, z]{hint}.");
        }

        return new(items[0].Number(check), items[1].Number(check), items[2].Number(check));
    }

    public string Text() => Kind is JsonKind.Bare or JsonKind.Quoted ? syntax.Text : throw Mismatch("text in double quotes");

    public bool Truth() => Choice(["true", "false"]) == "true";

    /// <summary>The choice that this value names, in any case.</summary>
    public string Choice(IReadOnlyList<string> choices)
    {
        string word = Text().Trim();
        return choices.FirstOrDefault(choice => choice.Equals(word, StringComparison.OrdinalIgnoreCase))
            ?? throw Place.Error($"{label} is {Wording.Quote(word)}, which is unknown; {Wording.Suggest(word, choices)}");
    }

    public IReadOnlyList<JsonInput> Items()
    {
        string itemLabel = $"an item of {label}";
        return Kind == JsonKind.List
            ? [.. syntax.Children.Select(item => new JsonInput(item, Place, itemLabel))]
            : throw Mismatch("a list, [ ... ]");
    }

    public JsonFields Fields(string example = "{ ... }") =>
        Kind == JsonKind.Object
            ? new(Place, [.. syntax.Children.Select(member => new JsonInput(member, Place, Wording.Quote(member.Key)))])
            : throw Mismatch($"an object, {example}");

    private InvalidInputException Mismatch(string wanted)
    {
        string found = Kind switch
        {
            JsonKind.Object => "an object",
            JsonKind.List => "a list",
            _ => Wording.Quote(syntax.Text),
        };
        return Place.Error($"{label} is {found}; give {wanted}.");
    }
}
