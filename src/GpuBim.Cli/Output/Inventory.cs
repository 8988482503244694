using System.Text.Json;
using GpuBim.Files;
using GpuBim.Geometry.Distances;
using GpuBim.Geometry.Meshes;
using static System.FormattableString;

namespace GpuBim.Cli.Output;

/// <summary>The bodies that were found in a file, with all that was left out of its meshes or repaired.</summary>
/// <param name="Bodies">The conductors.</param>
/// <param name="Unit">The unit of their lengths.</param>
/// <param name="Logs">The logs of the mesh files that they come from.</param>
internal sealed record Inventory(IReadOnlyList<Conductor> Bodies, LengthUnit? Unit, IReadOnlyList<MeshLog> Logs)
{
    /// <summary>Coordinates below this share of a body's reach are shown as 0.</summary>
    private const double Noise = 1e-12;

    /// <summary>Bodies from one file may repeat its messages, which are given once.</summary>
    public IEnumerable<string> Notes => Logs.SelectMany(log => log.Notes).Distinct();

    public IEnumerable<string> Warnings => Logs.SelectMany(log => log.Warnings).Distinct();

    public static Inventory Of(Scene scene) =>
        new(scene.Bodies, scene.LengthUnit, [.. scene.Logs]);

    /// <summary>Returns a table of the first bodies, and a line for each note.</summary>
    public string Render(int maxRows)
    {
        string unit = Unit is null ? "" : $" ({new UnitNames(Unit).Symbol})";
        string table = TextTable.Render(
            textColumns: 2,
            [["Body", "Shape", "Facets", "Area", "Volume", $"From{unit}", $"To{unit}"], .. Bodies.Take(maxRows).Select(Row)]);
        string[] rest = Bodies.Count > maxRows ? [$"… and {Bodies.Count - maxRows} more, which {Tool.Name} inspect lists."] : [];
        return table + string.Concat(rest.Concat(Notes).Select(line => Wording.Printable(line) + Environment.NewLine));
    }

    public void WriteMembers(Utf8JsonWriter writer)
    {
        writer.WriteObjects("bodies", Bodies, body =>
        {
            var mesh = body.Shape.Filled as MeshShape;
            Bounds extent = Extent(body);
            writer.WriteString("name", body.Name is string name ? Wording.Printable(name) : null);
            writer.WriteString("shape", KindOf(body.Shape));
            writer.WriteDouble("facets", mesh?.FacetCount ?? double.NaN);
            writer.WriteDouble("area", mesh?.Area ?? double.NaN);
            writer.WriteDouble("volume", mesh?.Volume ?? double.NaN);
            writer.WriteVector("center", body.Center);
            writer.WriteVector("min", extent.Low);
            writer.WriteVector("max", extent.High);
        });
        writer.WriteStrings("notes", Notes.Select(Wording.Printable));
    }

    private static string KindOf(Shape shape) => shape switch
    {
        HollowShape hollow => $"hollow {KindOf(hollow.Solid)}",
        MeshShape => shape.IsThin ? "sheet" : "mesh",
        _ => ShapeKeys.NameOf(shape),
    };

    private static Bounds Extent(Conductor body) =>
        Bounds.Of(Rotation.Identity.Axes.SelectMany(axis => new[] { body.Placed.Farthest(axis), body.Placed.Farthest(-axis) }));

    private static string[] Row(Conductor body, int index)
    {
        var mesh = body.Shape.Filled as MeshShape;
        Bounds extent = Extent(body);
        return
        [
            $"{index + 1} {body.Name}".TrimEnd(),
            KindOf(body.Shape) + (body.Shape.PartCount > 0 ? Invariant($" of {body.Shape.PartCount}") : ""),
            Invariant($"{mesh?.FacetCount}"),
            Invariant($"{mesh?.Area:g7}"),
            Invariant($"{mesh?.Volume:g7}"),
            extent.Low.Rounded(Noise * extent.OuterRadius),
            extent.High.Rounded(Noise * extent.OuterRadius),
        ];
    }
}
