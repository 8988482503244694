namespace GpuBim.Files;

/// <summary>Reads one body of a scene file. A new shape is one entry in <see cref="Shapes"/> and one method.</summary>
internal static class BodyFormat
{
    private static readonly ShapeFormat[] Shapes =
    [
        new("sphere", "a sphere", ["radius"], ReadSphere),
        new("spheroid", "a spheroid", ["a", "kappa", "axis"], ReadSpheroid),
        new("ellipsoid", "an ellipsoid", ["semiAxes", "rotation"], ReadEllipsoid),
    ];

    private static readonly string[] ShapeNames = [.. Shapes.Select(shape => shape.Name)];
    private static readonly string[] CommonKeys = ["shape", "center", "charge", "name"];

    /// <summary>Reads the body with this index, counted from 0.</summary>
    public static Conductor Read(JsonInput item, int index)
    {
        string subject = $"body {index + 1}";
        string? name = item.About(subject).Fields().Optional("name") is { IsNull: false } given ? given.Text().Trim() : null;
        name = name is "" ? null : name;
        JsonFields body = item.About(name is null ? subject : $"{subject} ({Wording.Quote(name)})").Fields();

        ShapeFormat format = FormatOf(body);
        body.Allow(format.Owner, [.. format.Keys, .. CommonKeys]);
        Shape shape = format.Read(body);
        Vector3D center = body.Optional("center")?.Vector(Require.Finite) ?? default;
        double charge = body.Optional("charge")?.Number(Require.Finite) ?? 0;
        Rotation? orientation = ReadOrientation(body);
        return body.Place.Check(() => new Conductor(shape, center, orientation, charge, name));
    }

    private static ShapeFormat FormatOf(JsonFields body)
    {
        JsonInput shape = body.Optional("shape")
            ?? body.Allow("a body", [.. CommonKeys, .. Shapes.SelectMany(format => format.Keys).Distinct()])
                .Required("shape", Wording.OneOf([.. ShapeNames.Select(Wording.Quote)]));
        return Shapes[Array.IndexOf(ShapeNames, shape.Choice(ShapeNames))];
    }

    private static Sphere ReadSphere(JsonFields body) => new(body.Required("radius", "0.5").Number(Require.Positive));

    private static Spheroid ReadSpheroid(JsonFields body)
    {
        double a = body.Required("a", "1").Number(Require.Positive), kappa = body.Required("kappa", "4").Number(Require.Positive);
        return body.Place.Check(() => new Spheroid(a, kappa));
    }

    private static Ellipsoid ReadEllipsoid(JsonFields body)
    {
        Vector3D semiAxes = body.Required("semiAxes", "[1, 0.7, 0.4]").Vector(Require.Positive);
        return new(semiAxes.X, semiAxes.Y, semiAxes.Z);
    }

    /// <summary>No shape allows both keys.</summary>
    private static Rotation? ReadOrientation(JsonFields body)
    {
        if (body.Optional("axis") is JsonInput axis)
        {
            return Aim(axis, Rotation.ZTo);
        }

        if (body.Optional("rotation")?.Fields().Allow("a rotation", ["axis", "degrees"]) is not JsonFields rotation)
        {
            return null;
        }

        double degrees = rotation.Required("degrees", "30").Number(Require.Finite);
        return Aim(rotation.Required("axis", "[1, 0, 0]"), direction => Rotation.About(direction, degrees));
    }

    private static Rotation Aim(JsonInput axis, Func<Vector3D, Rotation> create)
    {
        Vector3D direction = axis.Vector(Require.Finite);
        return axis.Place.Check(() => create(direction));
    }

    /// <param name="Name">The value of "shape".</param>
    /// <param name="Owner">What messages call such a body.</param>
    /// <param name="Keys">The keys that it has beside the common ones.</param>
    /// <param name="Read">Makes the shape from them.</param>
    private sealed record ShapeFormat(string Name, string Owner, string[] Keys, Func<JsonFields, Shape> Read);
}
