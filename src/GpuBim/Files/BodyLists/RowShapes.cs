using System.Globalization;

namespace GpuBim.Files.BodyLists;

/// <summary>
/// Makes the shapes that rows describe. The sizes of a row become the keys of a body in a scene file, so that both know the same
/// shapes. Rows with the same cells share one shape.
/// </summary>
/// <param name="columns">The columns of the file.</param>
/// <param name="scale">The factor on every length.</param>
/// <param name="meshes">The shelf that <see cref="BodyFormat"/> asks for.</param>
internal sealed class RowShapes(Columns columns, double scale, MeshShelf meshes)
{
    private readonly string[] sizes = Array.FindAll(ColumnNames.Sizes, columns.Has);
    private readonly Dictionary<string, Shape> known = [];

    /// <summary>Returns the first column that gives the row a size, or null.</summary>
    public string? FirstSize(TextRow row) => Array.Find(sizes, name => columns.Text(row, name) is not null);

    /// <summary>Returns the shape of a row that has a size.</summary>
    public Shape Of(TextRow row)
    {
        string cells = string.Join('\n', sizes.Append("shape").Append("hollow").Select(name => columns.Text(row, name)));
        return known.TryGetValue(cells, out Shape? shape) ? shape : known[cells] = Read(row);
    }

    private static JsonSyntax Word(string key, string text, TextRow row) => new(JsonKind.Quoted, row.Line, text, [], key);

    private static JsonSyntax Member(Size size, TextRow row)
    {
        JsonSyntax Number(double value) => Word(size.Key, value.ToString("r", CultureInfo.InvariantCulture), row);
        return size.Values is [double only]
            ? Number(only)
            : new(JsonKind.List, row.Line, "", Array.ConvertAll(size.Values, Number), size.Key);
    }

    private Shape Read(TextRow row)
    {
        Place place = columns.PlaceOf(row);
        List<Size> given = place.Check(() => SizesIn(row));
        if (columns.Text(row, "shape") is null && given is [{ Key: "semiAxes", Values: [double x, double y, double z] } axes])
        {
            given = x == y && y == z ? [axes with { Key = "radius", Values = [x] }] : given;
        }

        string kind = columns.Text(row, "shape") ?? given[0].Key switch
        {
            "radius" => "sphere",
            "semiAxes" => "ellipsoid",
            "a" or "kappa" => "spheroid",
            _ => throw place.Error($"{columns.Heading(given[0].Column)} does not tell the shape; add a column \"shape\"."),
        };
        List<JsonSyntax> members = [Word("shape", kind, row), .. given.Select(size => Member(size, row))];
        if (columns.Text(row, "hollow") is string hollow)
        {
            members.Add(Word("hollow", place.Check(() => RowFormat.Truth(hollow, "\"hollow\"")) ? "true" : "false", row));
        }

        JsonFields body = JsonInput.Of(new(JsonKind.Object, row.Line, "", members), place.File).Fields();
        BodyFormat.ShapeFormat format = BodyFormat.FormatOf(body);
        RequireFitting(given, format, place);
        return BodyFormat.ReadShape(format, body, meshes);
    }

    private void RequireFitting(List<Size> given, BodyFormat.ShapeFormat format, Place place)
    {
        foreach (Size size in given)
        {
            if (!format.Keys.Contains(size.Key))
            {
                throw place.Error(
                    $"{columns.Heading(size.Column)} is no size of {format.Owner}; leave it out, or give another \"shape\".");
            }

            if (given.First(other => other.Key == size.Key) is Size first && first != size)
            {
                throw place.Error($"{columns.Heading(first.Column)} and {columns.Heading(size.Column)} give one size; keep one.");
            }
        }
    }

    private List<Size> SizesIn(TextRow row)
    {
        List<Size> given = [];
        void Add(string key, double factor, params string[] names)
        {
            if (columns.Numbers(row, names) is double[] values)
            {
                double[] scaled = [.. values.Select((value, k) => factor * Require.Positive(value, columns.Heading(names[k])))];
                given.Add(new(key, scaled, names[0]));
            }
        }

        Add("radius", scale, "radius");
        Add("radius", scale / 2, "diameter");
        Add("semiAxes", scale, ColumnNames.SemiAxes);
        Add("semiAxes", scale / 2, ColumnNames.Diameters);
        if (columns.Text(row, "b") is null && columns.Text(row, "c") is null)
        {
            Add("a", scale, "a");
        }
        else
        {
            Add("semiAxes", scale, ColumnNames.Abc);
        }

        Add("kappa", 1, "kappa");
        Add("size", scale, columns.Text(row, "sizeZ") is null ? ColumnNames.Size[..2] : ColumnNames.Size);
        Add("length", scale, "length");
        Add("majorRadius", scale, "majorRadius");
        Add("minorRadius", scale, "minorRadius");
        Add("sides", 1, "sides");
        return given;
    }

    /// <param name="Key">The key of a body in a scene file.</param>
    /// <param name="Values">Its number, or its list of them.</param>
    /// <param name="Column">The first column that they come from.</param>
    private sealed record Size(string Key, double[] Values, string Column);
}
