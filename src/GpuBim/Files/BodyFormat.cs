namespace GpuBim.Files;

/// <summary>Reads one body of a scene file. A new shape is one entry in <see cref="Shapes"/>, and one in the schema.</summary>
internal static class BodyFormat
{
    public static IReadOnlyList<ShapeFormat> Shapes { get; } =
    [
        new("sphere", "a sphere", ["radius"], (body, _) => new Sphere(Size(body, "radius", "0.5"))),
        new("spheroid", "a spheroid", ["a", "kappa", "axis"], (body, _) =>
            OfTwo(body, "a", "kappa", (a, k) => new Spheroid(a, k))),
        new("ellipsoid", "an ellipsoid", ["semiAxes"], (body, _) =>
            OfThree(body, "semiAxes", (x, y, z) => new Ellipsoid(x, y, z))),
        new("torus", "a torus", ["majorRadius", "minorRadius", "axis"], (body, _) =>
            OfTwo(body, "majorRadius", "minorRadius", (major, minor) => new Torus(major, minor))),
        new("capsule", "a capsule", ["radius", "length", "axis"], (body, _) =>
            OfTwo(body, "radius", "length", (radius, length) => new Capsule(radius, length))),
        new("cylinder", "a cylinder", ["radius", "length", "axis"], (body, _) =>
            OfTwo(body, "radius", "length", (radius, length) => new Cylinder(radius, length))),
        new("box", "a box", ["size"], (body, _) => OfThree(body, "size", (x, y, z) => new Box(x, y, z))),
        new("prism", "a prism", ["sides", "radius", "length", "axis"], (body, _) => ReadPrism(body)),
        new("disc", "a disc", ["radius", "axis"], (body, _) => new Disc(Size(body, "radius", "1"))),
        new("rectangle", "a rectangle", ["size"], (body, _) => ReadRectangle(body)),
        new("union", "a union", ["parts"], ReadUnion),
        new("mesh", "a mesh", ["file", "group", "scale", "sheet"], (body, meshes) => meshes.Read(body)),
    ];

    public static IReadOnlyList<string> CommonKeys { get; } =
        ["shape", "center", "beside", "rotation", "charge", "potential", "name", "hollow"];

    /// <summary>The keys that a part of a union has beside those of its shape.</summary>
    public static IReadOnlyList<string> PartKeys { get; } = ["shape", "center", "rotation", "hollow"];

    /// <summary>Reads the body with this index, counted from 0. <see cref="BesideFormat"/> may then move it.</summary>
    public static (Conductor Body, JsonFields Fields) Read(JsonInput item, int index, MeshShelf meshes)
    {
        string subject = $"body {index + 1}";
        string? name = item.About(subject).Fields().Optional("name") is { IsNull: false } given ? given.Text().Trim() : null;
        name = name is "" ? null : name;
        JsonFields body = item.About(name is null ? subject : $"{subject} ({Wording.Quote(name)})").Fields();

        ShapeFormat format = FormatOf(body);
        body.Allow(format.Owner, [.. format.Keys, .. CommonKeys]);
        (double? charge, double? potential) = ReadSource(body);
        Shape shape = ReadShape(format, body, meshes);
        Vector3D center = ReadCenter(body, shape);
        Rotation? orientation = ReadOrientation(body);
        return (body.Place.Check(() => new Conductor(shape, center, orientation, charge ?? 0, name, potential)), body);
    }

    /// <summary>Reads the charge or the potential, of which at most one is given.</summary>
    public static (double? Charge, double? Potential) ReadSource(JsonFields body) =>
        body.Optional("potential") is JsonInput held && body.Optional("charge") is not null
            ? throw held.Place.Error("the body has both a \"charge\" and a \"potential\"; keep one, and the other is found.")
            : (body.Optional("charge")?.Number(Require.Finite), body.Optional("potential")?.Number(Require.Finite));

    public static ShapeFormat FormatOf(JsonFields body)
    {
        string[] names = [.. Shapes.Select(format => format.Name)];
        JsonInput shape = body.Optional("shape")
            ?? body.Allow("a body", [.. CommonKeys, .. Shapes.SelectMany(format => format.Keys).Distinct()])
                .Required("shape", Wording.OneOf([.. names.Select(Wording.Quote)]));
        return Shapes[Array.IndexOf(names, shape.Choice(names))];
    }

    public static Shape ReadShape(ShapeFormat format, JsonFields body, MeshShelf meshes)
    {
        Shape shape = format.Read(body, meshes);
        return body.Optional("hollow") is JsonInput hollow && hollow.Truth()
            ? hollow.Place.Check(() => new HollowShape(shape))
            : shape;
    }

    /// <summary>Without a centre, a mesh lies as its file has it, and a union as its parts are given.</summary>
    private static Vector3D ReadCenter(JsonFields body, Shape shape) =>
        body.Optional("center")?.Vector(Require.Finite) ?? shape.Filled switch
        {
            MeshShape mesh => mesh.Centroid,
            UnionShape union => union.Centroid,
            _ => default,
        };

    private static UnionShape ReadUnion(JsonFields body, MeshShelf meshes)
    {
        UnionPart ReadPart(JsonInput item, int index)
        {
            JsonFields part = item.About($"{body.Place.Detail}, part {index + 1}").Fields();
            if ((part.Optional("charge") ?? part.Optional("potential")) is JsonInput given)
            {
                throw given.Place.Error($"a union is one conductor, so give its {Wording.Quote(given.Key)} beside \"parts\".");
            }

            ShapeFormat format = FormatOf(part);
            Shape shape = ReadShape(format, part.Allow("a part of a union", [.. format.Keys, .. PartKeys]), meshes);
            Vector3D center = ReadCenter(part, shape);
            Rotation? orientation = ReadOrientation(part);
            return part.Place.Check(() => new UnionPart(shape, center, orientation));
        }

        JsonInput list = body.Required("parts", """[{ "shape": "sphere", "radius": 1, "center": [0, 0, 1] }]""");
        UnionPart[] parts = [.. list.Items().Select(ReadPart)];
        return list.Place.Check(() => new UnionShape(parts));
    }

    private static RectangularSheet ReadRectangle(JsonFields body)
    {
        JsonInput size = body.Required("size", "[2, 1]");
        return size.Items() is [JsonInput x, JsonInput y]
            ? new(x.Number(Require.Positive), y.Number(Require.Positive))
            : throw size.Place.Error("the \"size\" of a rectangle is two lengths, along x and y; for a thickness, use a box.");
    }

    private static double Size(JsonFields body, string key, string example) =>
        body.Required(key, example).Number(Require.Positive);

    private static Shape OfTwo(JsonFields body, string firstKey, string secondKey, Func<double, double, Shape> create)
    {
        double first = Size(body, firstKey, "1");
        double second = Size(body, secondKey, "0.5");
        return body.Place.Check(() => create(first, second));
    }

    private static Shape OfThree(JsonFields body, string key, Func<double, double, double, Shape> create)
    {
        (double x, double y, double z) = body.Required(key, "[1, 0.7, 0.4]").Vector(Require.Positive);
        return create(x, y, z);
    }

    private static Shape ReadPrism(JsonFields body)
    {
        int sides = (int)body.Required("sides", "6").Number(RequireWhole);
        return OfTwo(body, "radius", "length", (radius, length) => new Prism(sides, radius, length));

        static double RequireWhole(double count, string name) => double.IsInteger(count) && Math.Abs(count) < int.MaxValue
            ? count
            : throw InvalidInputException.Because($"{name} is {count}; give a whole number from 3 to 100.");
    }

    /// <summary>The shape's own axis is aimed first, so a rotation about that same direction spins a prism.</summary>
    public static Rotation? ReadOrientation(JsonFields body)
    {
        Rotation? aim = body.Optional("axis") is JsonInput axis ? Aim(axis, Rotation.ZTo) : null;
        if (body.Optional("rotation")?.Fields().Allow("a rotation", ["axis", "degrees"]) is not JsonFields rotation)
        {
            return aim;
        }

        double degrees = rotation.Required("degrees", "30").Number(Require.Finite);
        Rotation turn = Aim(rotation.Required("axis", "[1, 0, 0]"), direction => Rotation.About(direction, degrees));
        return aim?.Then(turn) ?? turn;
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
    public sealed record ShapeFormat(string Name, string Owner, string[] Keys, Func<JsonFields, MeshShelf, Shape> Read);
}
