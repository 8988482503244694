namespace GpuBim.Files.BodyLists;

/// <summary>Holds what a scene gives to all the bodies of a file, or to one type. Null is left to the rows.</summary>
/// <param name="Shape">Their shape.</param>
/// <param name="Orientation">How that is turned, before the quaternion of a row turns it further.</param>
/// <param name="Charge">The charge of each.</param>
/// <param name="Potential">The potential at which each is held.</param>
internal sealed record BodyTemplate(
    Shape? Shape = null, Rotation? Orientation = null, double? Charge = null, double? Potential = null)
{
    /// <summary>The keys that it has beside those of its shape.</summary>
    private static readonly string[] Keys = ["shape", "rotation", "charge", "potential", "hollow"];

    public static BodyTemplate Empty { get; } = new();

    public bool HasSource => Charge is not null || Potential is not null;

    public static BodyTemplate Read(JsonInput input, MeshShelf meshes)
    {
        JsonFields body = input.Fields("""{ "shape": "sphere", "radius": 1, "charge": 1 }""");
        (double? charge, double? potential) = BodyFormat.ReadSource(body);
        if (body.Members.Count == (charge is null && potential is null ? 0 : 1))
        {
            return new(Charge: charge, Potential: potential);
        }

        BodyFormat.ShapeFormat format = BodyFormat.FormatOf(body);
        body.Allow($"{format.Owner} from a file", [.. format.Keys, .. Keys]);
        return new(BodyFormat.ReadShape(format, body, meshes), BodyFormat.ReadOrientation(body), charge, potential);
    }

    /// <summary>Returns this template with what it leaves open taken from a more general one.</summary>
    public BodyTemplate Over(BodyTemplate general)
    {
        BodyTemplate shaped = Shape is null ? general : this;
        BodyTemplate charged = HasSource ? this : general;
        return new(shaped.Shape, shaped.Orientation, charged.Charge, charged.Potential);
    }
}
