using System.CommandLine;
using GpuBim.Files;

namespace GpuBim.Cli.Options;

/// <summary>The options that make a scene of a mesh file, which says nothing of units or sources.</summary>
internal sealed class MeshOptionSet
{
    private const string Skipped = "_";

    private readonly TextOption lengthUnit =
        new("--length-unit", "unit", $"For a mesh: its unit of length, {Wording.OneOf(UnitNames.Symbols)}. All else is then SI.")
        {
            Words = UnitNames.Symbols,
        };

    private readonly TextOption charges = new("--charges", "q1,q2", "For a mesh: the charge of each body, or one for all.");

    private readonly TextOption potentials = new(
        "--potentials",
        "v1,v2",
        $"For a mesh: the potential of each body; {Skipped} skips a body in either list. [default: 1,0,0...]");

    public static bool IsMesh(string path) => Path.GetExtension(path).ToLowerInvariant() is ".msh" or ".stl" or ".obj";

    public void AddTo(Command command)
    {
        command.Add(lengthUnit);
        command.Add(charges);
        command.Add(potentials);
    }

    public bool GivesSources(ParseResult parsed) => charges.IsGiven(parsed) || potentials.IsGiven(parsed);

    /// <summary>A scene file has its own keys for these, and two sources for one number would hide each other.</summary>
    public void RequireNone(ParseResult parsed)
    {
        (TextOption, string)[] keys = [(lengthUnit, "lengthUnit"), (charges, "charge"), (potentials, "potential")];
        foreach ((TextOption option, string key) in keys)
        {
            if (option.IsGiven(parsed))
            {
                throw new InvalidInputException($"{option.Name} is for .msh, .stl and .obj files; write \"{key}\" in the scene.");
            }
        }
    }

    /// <summary>Without sources, the bodies are held so that their charges are the first column of C.</summary>
    public Scene Read(string path, ParseResult parsed)
    {
        LengthUnit? unit = lengthUnit.IsGiven(parsed) ? UnitNames.ParseLength(lengthUnit.Text(parsed), lengthUnit.Name) : null;
        IReadOnlyList<MeshShape> shapes = MeshFile.LoadAll(path);
        double?[] q = List(charges, shapes.Count, parsed);
        double?[] v = GivesSources(parsed)
            ? List(potentials, shapes.Count, parsed)
            : [1, .. shapes.Skip(1).Select(_ => (double?)0)];
        Conductor[] bodies =
        [
            .. shapes.Select((shape, i) => q[i] is null || v[i] is null
                ? new Conductor(shape, shape.Centroid, charge: q[i] ?? 0, name: shape.Name, potential: v[i])
                : throw new InvalidInputException(
                    $"body {i + 1} has both a charge and a potential; write {Skipped} for it in --charges or in --potentials.")),
        ];
        try
        {
            return new Scene(bodies) { LengthUnit = unit };
        }
        catch (InvalidInputException error)
        {
            throw new InvalidInputException($"{path}: {error.Message}", error);
        }
    }

    private static double?[] List(TextOption option, int bodies, ParseResult parsed)
    {
        string[] items = option.IsGiven(parsed) ? option.Text(parsed).Split(',', StringSplitOptions.TrimEntries) : [Skipped];
        if (items.Length != 1 && items.Length != bodies)
        {
            string hint = items.Length > bodies ? ", with decimal points and no decimal commas" : "";
            throw option.Refuse(
                parsed, $"the mesh has {bodies} {(bodies == 1 ? "body" : "bodies")}, so give a number for each{hint}.");
        }

        double? Item(string text) => text == Skipped ? null : NumberText.Parse(text, $"an item of {option.Name}");
        return [.. Enumerable.Range(0, bodies).Select(i => Item(items[i % items.Length]))];
    }
}
