namespace GpuBim.Files.BodyLists;

/// <summary>Says what a file of bodies does not. A scene gives this as "bodiesFrom".</summary>
internal sealed record BodyFileOptions
{
    public static IReadOnlyList<string> Keys { get; } =
        ["file", "frame", "timestep", "columns", "each", "types", "scale", "chargeScale"];

    /// <summary>The scene's unit of length.</summary>
    public LengthUnit? Unit { get; init; }

    public LammpsDump.FrameChoice Frame { get; init; }

    /// <summary>The column that each of some headings stands for; null leaves it unread.</summary>
    public IReadOnlyDictionary<string, string?> Renamed { get; init; } = new Dictionary<string, string?>();

    /// <summary>What every body has.</summary>
    public BodyTemplate Each { get; init; } = BodyTemplate.Empty;

    /// <summary>What the bodies of each type have, with <see cref="Each"/> already filled in.</summary>
    public IReadOnlyDictionary<string, BodyTemplate> Types { get; init; } = new Dictionary<string, BodyTemplate>();

    /// <summary>The factor on the file's lengths.</summary>
    public double? Scale { get; init; }

    /// <summary>The factor on the file's charges.</summary>
    public double? ChargeScale { get; init; }

    /// <summary>Reads the value of "bodiesFrom", which is the name of the file or an object that holds it.</summary>
    public static (string File, BodyFileOptions Options) Read(JsonInput input, LengthUnit? unit, MeshShelf meshes)
    {
        if (input.Kind == JsonKind.Quoted)
        {
            return (FileIn(input), new() { Unit = unit });
        }

        JsonFields fields = input.Fields("""{ "file": "packing.csv" }""").Allow("\"bodiesFrom\"", Keys);
        if (fields.Optional("frame") is not null && fields.Optional("timestep") is JsonInput timestep)
        {
            throw timestep.Place.Error("\"frame\" and \"timestep\" both choose a frame; keep one.");
        }

        BodyTemplate each = fields.Optional("each") is JsonInput all ? BodyTemplate.Read(all, meshes) : BodyTemplate.Empty;
        var options = new BodyFileOptions
        {
            Unit = unit,
            Frame = new((int?)Whole(fields.Optional("frame"), 1, int.MaxValue), Whole(fields.Optional("timestep"), 0, 1L << 53)),
            Renamed = Entries(fields.Optional("columns"), column => column.IsNull ? null : column.Choice(ColumnNames.All)),
            Each = each,
            Types = Entries(fields.Optional("types"), type => BodyTemplate.Read(type, meshes).Over(each)),
            Scale = fields.Optional("scale")?.Number(Require.Positive),
            ChargeScale = fields.Optional("chargeScale")?.Number(Require.Positive),
        };
        return (FileIn(fields.Required("file", "\"packing.csv\"")), options);
    }

    private static string FileIn(JsonInput file) => file.Text().Trim() is [_, ..] name
        ? name
        : throw file.Place.Error($"{Wording.Quote(file.Key)} is empty; give the path of a CSV file or a LAMMPS dump.");

    private static long? Whole(JsonInput? input, long least, long most) => (long?)input?.Number((value, name) =>
        double.IsInteger(value) && value >= least && value <= most
            ? value
            : throw InvalidInputException.Because($"{name} is {value}; give a whole number from {least} up."));

    private static Dictionary<string, T> Entries<T>(JsonInput? input, Func<JsonInput, T> read)
    {
        var entries = new Dictionary<string, T>(StringComparer.OrdinalIgnoreCase);
        foreach (JsonInput member in input?.Fields().Members ?? [])
        {
            if (!entries.TryAdd(member.Key.Trim(), read(member)))
            {
                throw member.Place.Error($"the key {Wording.Quote(member.Key)} is repeated; keep one.");
            }
        }

        return entries;
    }
}
