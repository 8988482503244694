namespace GpuBim.Files.BodyLists;

/// <summary>
/// Makes a conductor of each row. Nothing may be given both by a row and by the scene, since one would hide the other.
/// </summary>
internal sealed class RowFormat(Columns columns, BodyFileOptions options, MeshShelf meshes)
{
    private readonly RowShapes shapes = new(columns, options.Scale ?? 1, meshes);

    /// <summary>Turns the coordinates of a row into a point, in the file's unit of length.</summary>
    public Func<Vector3D, Vector3D> ToPoint { get; init; } = coordinates => coordinates;

    private string UnreadColumns => columns.Unread.Count == 0
        ? ""
        : $" If {Wording.OneOf([.. columns.Unread.Select(Wording.Quote)])} holds it, say so in \"columns\".";

    /// <summary>Reads yes or no, as scripts and spreadsheets write them.</summary>
    public static bool Truth(string cell, string name) => cell.ToLowerInvariant() switch
    {
        "1" or "true" or "yes" => true,
        "0" or "false" or "no" => false,
        _ => throw new InvalidInputException($"{name} is {Wording.Quote(cell)}; write 1 or 0."),
    };

    /// <exception cref="InvalidInputException">The row is no body. The message names its line.</exception>
    public Conductor Read(TextRow row)
    {
        Place place = columns.PlaceOf(row);
        BodyTemplate template = place.Check(() => TemplateFor(row));
        Shape shape = ShapeOf(row, template);
        return place.Check(() =>
        {
            Vector3D coordinates = VectorIn(row, ColumnNames.Center)
                ?? throw new InvalidInputException("the body has no centre; give its x, y and z.");
            Vector3D center = (options.Scale ?? 1) * ToPoint(coordinates);
            Rotation? orientation = shape.Filled is Sphere ? null : OrientationOf(row, template, shape);
            (double? charge, double? potential) = SourceOf(row, template);
            return new Conductor(shape, center, orientation, charge ?? 0, NameOf(row), potential);
        });
    }

    private BodyTemplate TemplateFor(TextRow row)
    {
        if (options.Types.Count == 0)
        {
            return options.Each;
        }

        string type = columns.Text(row, "type") ?? throw new InvalidInputException(
            $"the scene has \"types\", and this body has no type; give it one.{UnreadColumns}");
        return options.Types.TryGetValue(type, out BodyTemplate? template) ? template
            : options.Each != BodyTemplate.Empty ? options.Each
            : throw new InvalidInputException(
                $"\"types\" has no entry for the type {Wording.Quote(type)}; add one, which may be {{}}, or give \"each\".");
    }

    private Shape ShapeOf(TextRow row, BodyTemplate template) => (shapes.FirstSize(row), template.Shape) switch
    {
        (null, Shape shape) => shape,
        (not null, null) => shapes.Of(row),
        (string size, not null) => throw columns.PlaceOf(row).Error(GivenTwice(size, "size")),
        (null, null) => throw columns.PlaceOf(row).Error(
            "the body has no size; give a column such as radius, diameter or shapex, or a shape under \"each\" or \"types\" "
            + $"in a scene's \"bodiesFrom\".{UnreadColumns}"),
    };

    private Rotation? OrientationOf(TextRow row, BodyTemplate template, Shape shape)
    {
        Vector3D? axis = VectorIn(row, ColumnNames.Axis);
        if (columns.Numbers(row, ColumnNames.Quaternion) is [double w, double i, double j, double k])
        {
            Rotation turn = axis is null
                ? Quaternions.ToRotation(w, new(i, j, k))
                : throw new InvalidInputException("the body has both an axis and a quaternion; keep one.");
            return template.Orientation?.Then(turn) ?? turn;
        }

        return axis is not Vector3D direction ? template.Orientation
            : template.Orientation is not null ? throw new InvalidInputException(GivenTwice(ColumnNames.Axis[0], "orientation"))
            : shape.Filled.Meridian is not null ? Rotation.ZTo(direction)
            : throw new InvalidInputException("an axis orients only a body of revolution about z; give this one a quaternion.");
    }

    private (double? Charge, double? Potential) SourceOf(TextRow row, BodyTemplate template)
    {
        double? charge = (options.ChargeScale ?? 1) * columns.Number(row, "charge");
        double? potential = columns.Number(row, "potential");
        if (columns.Text(row, "held") is string held)
        {
            bool isHeld = Truth(held, columns.Heading("held"));
            charge = isHeld ? null : charge;
            potential = isHeld ? potential : null;
        }

        return (charge, potential) switch
        {
            (null, null) when template.HasSource || !(columns.Has("charge") || columns.Has("potential")) =>
                (template.Charge, template.Potential),
            (null, null) => throw new InvalidInputException(
                "the body has neither a charge nor a potential; write 0 as its charge if it has none."),
            _ when template.HasSource => throw new InvalidInputException(
                GivenTwice(charge is null ? "potential" : "charge", "charge or potential")),
            (not null, not null) => throw new InvalidInputException(
                "the body has both a charge and a potential; leave one empty, or say in a column \"held\" which is given."),
            _ => (charge, potential),
        };
    }

    private string? NameOf(TextRow row) => (columns.Text(row, "name") ?? columns.Text(row, "id")) is string cell
        ? CsvFile.TextIn(cell)
        : null;

    private Vector3D? VectorIn(TextRow row, string[] names) =>
        columns.Numbers(row, names) is [double x, double y, double z] ? new(x, y, z) : null;

    private string GivenTwice(string column, string quantity) =>
        $"both the column {columns.Heading(column)} and the scene give the body's {quantity}; remove it from the scene, or leave "
        + $"the column unread with \"columns\": {{ {columns.Heading(column)}: null }}.";
}
