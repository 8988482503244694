using GpuBim.Files;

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
    private const int MostBodies = 10_000;

    /// <summary>Reads a scene from a file in UTF-8, UTF-16, UTF-32 or Windows-1252.</summary>
    /// <exception cref="InvalidInputException">
    /// The file cannot be read or is not a valid scene. The message names the file, the line and the body.
    /// </exception>
    public static Scene Load(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        return Read(JsonInput.Load(path));
    }

    /// <summary>Reads a scene from the text of a scene file.</summary>
    /// <exception cref="InvalidInputException">
    /// The text is not a valid scene. The message names the line and the body.
    /// </exception>
    public static Scene Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return Read(JsonInput.Parse(text));
    }

    private static Scene Read(JsonInput root)
    {
        JsonInput list = root.Fields().AllowInFile("a scene", Version, ["bodies"])
            .Required("bodies", """[{ "shape": "sphere", "radius": 1 }]""");
        IReadOnlyList<JsonInput> items = list.Items();
        if (items.Count > MostBodies)
        {
            throw list.Place.Error($"there are {items.Count} bodies, more than the limit of {MostBodies}; use fewer.");
        }

        Conductor[] bodies = [.. items.Select(BodyFormat.Read)];
        try
        {
            return new Scene(bodies);
        }
        catch (InvalidInputException error)
        {
            Place place = error.Bodies is (int i, int j) ? PlaceOf(items[i].Place, items[j].Place) : list.Place;
            throw place.Error(error.Message, error);
        }
    }

    /// <summary>The line or lines of two bodies.</summary>
    private static Place PlaceOf(Place first, Place second) =>
        first.Line == second.Line
            ? new(first.File, first.Line)
            : new(first.File, Detail: $"lines {first.Line} and {second.Line}");
}
