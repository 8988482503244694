using GpuBim.Files;
using GpuBim.Files.BodyLists;

namespace GpuBim;

/// <summary>Reads scenes from JSON, which may have comments, trailing commas, keys in any case and numbers in quotes.</summary>
/// <example>
/// <code>
/// { "bodies": [
///     { "shape": "spheroid", "a": 1, "kappa": 4, "axis": [0, 0, 1], "charge": 1 },
///     { "shape": "sphere", "radius": 0.5, "center": [1, 0, 1], "charge": 2 } ] }
/// </code>
/// </example>
public static class SceneFile
{
    private const int Version = 1;

    internal static IReadOnlyList<string> Keys { get; } =
        ["bodies", "bodiesFrom", "lengthUnit", "field", "groundPlane", "probes", "polarizability"];

    /// <summary>Reads a scene from a file in UTF-8, UTF-16, UTF-32 or Windows-1252. Its files are sought beside it.</summary>
    /// <exception cref="InvalidInputException">
    /// The file cannot be read or is not a valid scene. The message names the file, the line and the body.
    /// </exception>
    public static Scene Load(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return Read(JsonInput.Load(path), Path.GetDirectoryName(path) ?? "");
    }

    /// <summary>Reads a scene from the bytes that its file was found to hold.</summary>
    internal static Scene Load(ReadOnlySpan<byte> content, string path) =>
        Read(JsonInput.Parse(TextFile.Decode(content), path), Path.GetDirectoryName(path) ?? "");

    /// <summary>Reads a scene of which only the way in which the bodies meet matters, and not their gap.</summary>
    internal static Scene ReadContact(JsonInput root) =>
        Read(root, Path.GetDirectoryName(root.Place.File) ?? "", ignoresGaps: true);

    /// <summary>Reads a scene from the text of a scene file. Files that it names are sought from the current folder.</summary>
    /// <exception cref="InvalidInputException">
    /// The text is not a valid scene. The message names the line and the body.
    /// </exception>
    public static Scene Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return Read(JsonInput.Parse(text), folder: "");
    }

    /// <param name="root">The scene as it was written.</param>
    /// <param name="folder">Where the files that it names are sought.</param>
    /// <param name="ignoresGaps">Whether only the way in which bodies meet matters. They may then touch in the file.</param>
    internal static Scene Read(JsonInput root, string folder, bool ignoresGaps = false)
    {
        JsonFields fields = FieldsOf(root);
        JsonInput? source = fields.Optional("bodiesFrom");
        JsonInput? list = source is null ? BodiesIn(fields) : fields.Optional("bodies");
        IReadOnlyList<JsonInput> items = list?.Items() ?? [];
        ReadingLimits.RequireRoomFor(items.Count, root.Place);

        // The cheap keys come first, so that a slip in one is reported before any mesh is read.
        LengthUnit? unit = UnitIn(fields);
        Vector3D field = fields.Optional("field")?.Vector(Require.Finite) ?? default;
        double? plane = fields.Optional("groundPlane")?.Fields("""{ "z": 0 }""").Allow("a ground plane", ["z"])
            .Required("z", "0").Number(Require.Finite);
        Vector3D[] probes = fields.Optional("probes") is JsonInput points ? ReadProbes(points) : [];
        bool polarizability = fields.Optional("polarizability")?.Truth() ?? false;
        var meshes = new MeshShelf(folder, unit);
        (Conductor, JsonFields)[] unplaced = [.. items.Select((item, index) => BodyFormat.Read(item, index, meshes))];
        Conductor[] listed = new BesideFormat(unplaced, plane, ignoresGaps).PlaceAll();
        BodyList? file = source is null ? null : ReadBodyFile(source, folder, unit, meshes);
        Conductor[] bodies = [.. listed, .. file?.Bodies ?? []];
        Place[] places = [.. items.Select(item => item.Place), .. file?.Places ?? []];
        try
        {
            return new Scene(ignoresGaps ? Placement.Parted(bodies, plane) : bodies)
            {
                LengthUnit = unit,
                Source = file?.Source,
                GroundPlane = plane,
                Field = field,
                Probes = probes,
                AsksForPolarizability = polarizability,
            };
        }
        catch (InvalidInputException error)
        {
            Place place = error.Bodies is (int i, int j) ? places[i].And(places[j])
                : plane is not null && field is not { X: 0, Y: 0 } ? fields.Optional("field")!.Place
                : (list ?? root).Place;
            throw place.Error(error.Message, error);
        }
    }

    internal static JsonFields FieldsOf(JsonInput root) => root.Fields().AllowInFile("a scene", Version, Keys);

    /// <summary>Returns the list of bodies, for a reader that needs them all in the scene itself.</summary>
    internal static JsonInput BodiesIn(JsonFields scene) => scene.Optional("bodiesFrom") is JsonInput source
        ? throw source.Place.Error("a campaign or a table takes no \"bodiesFrom\"; list the bodies under \"bodies\".")
        : scene.Required("bodies", """[{ "shape": "sphere", "radius": 1 }]""");

    internal static LengthUnit? UnitIn(JsonFields scene) =>
        scene.Optional("lengthUnit") is JsonInput unit ? ReadUnit(unit) : null;

    private static BodyList ReadBodyFile(JsonInput source, string folder, LengthUnit? unit, MeshShelf meshes)
    {
        (string name, BodyFileOptions options) = BodyFileOptions.Read(source, unit, meshes);
        BodyList file = BodyFile.Load(TextFile.PathOf(folder, name), options, meshes);
        return file.Unit == unit ? file : throw source.Place.Error(
            $"the file is in SI units and the scene is not; add \"lengthUnit\": \"{new UnitNames(file.Unit).Of("length")}\".");
    }

    private static LengthUnit ReadUnit(JsonInput input)
    {
        string text = input.Text();
        return input.Place.Check(() => UnitNames.ParseLength(text, Wording.Quote(input.Key)));
    }

    private static Vector3D[] ReadProbes(JsonInput list) =>
        list.Items() is [{ Kind: JsonKind.Bare or JsonKind.Quoted }, ..]
            ? throw list.Place.Error("\"probes\" is a list of points; give each its own brackets, as in [[0, 0, 2]].")
            : [.. list.Items().Select((item, index) => item.About($"probe {index + 1}").Vector(Require.Finite))];
}
