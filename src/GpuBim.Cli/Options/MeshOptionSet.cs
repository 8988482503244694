using System.CommandLine;
using GpuBim.Cli.Output;
using GpuBim.Files;
using GpuBim.Files.BodyLists;
using GpuBim.Files.Meshes;

namespace GpuBim.Cli.Options;

/// <summary>
/// Reads a scene file, a mesh or a list of bodies, with the options that say what a file does not: its bodies, unit and sources.
/// </summary>
internal sealed class MeshOptionSet
{
    private const string Skipped = "_";

    private readonly TextOption lengthUnit =
        new("--length-unit", "unit", $"The file's unit of length, {Wording.OneOf(UnitNames.Symbols)}. All else is then SI.")
        {
            Words = UnitNames.Symbols,
        };

    private readonly TextOption bodies = new(
        "--bodies",
        "which",
        "For a mesh: whether its groups or its connected surfaces are the conductors, or all of it is one. [default: auto]")
    {
        Words = EnumNames.All<MeshBodies>(),
    };

    private readonly Flag sheet = new("--sheet", "For a mesh: its open surfaces are meant as sheets, so do not warn of them.");

    private readonly TextOption airBox =
        new("--air-box", "action", "For a mesh with a surface around all the others: omit it, or ground it.")
        {
            Words = EnumNames.All<AirBoxAction>(),
        };

    private readonly TextOption frame = new("--frame", "n", "For a LAMMPS dump: which frame, from 1. [default: the last]");

    private readonly TextOption charges = new("--charges", "q1,q2", "For a mesh: the charge of each body, or one for all.");

    private readonly TextOption potentials = new(
        "--potentials",
        "v1,v2",
        $"For a mesh: the potential of each body; {Skipped} skips a body in either list. [default: 1,0,0...]");

    private enum AirBoxAction
    {
        Omit,
        Ground,
    }

    /// <summary>Adds the options that decide the bodies.</summary>
    public void AddTo(Command command)
    {
        command.Add(lengthUnit);
        command.Add(bodies);
        command.Add(sheet);
        command.Add(airBox);
        command.Add(frame);
    }

    public void AddSourcesTo(Command command)
    {
        command.Add(charges);
        command.Add(potentials);
    }

    public bool GivesSources(ParseResult parsed) => charges.IsGiven(parsed) || potentials.IsGiven(parsed);

    /// <summary>The file is opened once, since it may be a pipe.</summary>
    public InputFile Read(string path, ParseResult parsed)
    {
        if (parsed.TextOfFile() is string text)
        {
            RequireNoFrame(parsed);
            return ReadScene(() => SceneFile.Parse(text), parsed);
        }

        if (LammpsDump.IsOnDisk(path))
        {
            return ReadBodyList(bytes: null, path, parsed);
        }

        ReadOnlyMemory<byte> bytes = TextFile.Bytes(path, MeshFormats.MaxMebibytes);
        if (BodyFile.Recognizes(bytes, path))
        {
            return ReadBodyList(bytes, path, parsed);
        }

        RequireNoFrame(parsed);
        return MeshFormats.IsScene(bytes, path)
            ? ReadScene(() => SceneFile.Load(bytes.Span, path), parsed)
            : ReadMesh(bytes, path, parsed);
    }

    private static double?[] List(TextOption option, int count, ParseResult parsed)
    {
        string[] items = option.IsGiven(parsed) ? option.Text(parsed).Split(',', StringSplitOptions.TrimEntries) : [Skipped];
        if (items.Length != 1 && items.Length != count)
        {
            string hint = items.Length > count ? ", with decimal points and no decimal commas" : "";
            throw option.Refuse(
                parsed, $"the mesh has {MeshWording.Count(count, "body", "bodies")}, so give a number for each{hint}.");
        }

        double? Item(string text) => text == Skipped ? null : NumberText.Parse(text, $"an item of {option.Name}");
        return [.. Enumerable.Range(0, count).Select(i => Item(items[i % items.Length]))];
    }

    /// <summary>A scene file has its own keys for these, and two sources for one number would hide each other.</summary>
    private void RequireNone(ParseResult parsed, Option? except)
    {
        (Option, string)[] keys =
        [
            (lengthUnit, "lengthUnit"), (bodies, "group"), (sheet, "sheet"), (airBox, "hollow"), (charges, "charge"),
            (potentials, "potential"),
        ];
        foreach ((Option option, string key) in keys)
        {
            if (option != except && parsed.GetResult(option) is { Implicit: false })
            {
                throw new InvalidInputException($"{option.Name} is for a mesh file; write \"{key}\" in the scene.");
            }
        }
    }

    private LengthUnit? UnitIn(ParseResult parsed) =>
        lengthUnit.IsGiven(parsed) ? UnitNames.ParseLength(lengthUnit.Text(parsed), lengthUnit.Name) : null;

    /// <summary>There are no bytes for a dump on disk, which may be longer than memory and is read frame by frame.</summary>
    private InputFile ReadBodyList(ReadOnlyMemory<byte>? bytes, string path, ParseResult parsed)
    {
        RequireNone(parsed, except: lengthUnit);
        int? number = frame.IsGiven(parsed) ? frame.Count(parsed) : null;
        var options = new BodyFileOptions { Unit = UnitIn(parsed), Frame = new(number) };
        var meshes = new MeshShelf(folder: "", options.Unit);
        BodyList list = bytes is null ? BodyFile.Load(path, options, meshes) : BodyFile.Read(bytes.Value, path, options, meshes);
        return new(new(list.Bodies, list.Unit, [list.Source.Log]), list.ToScene) { Format = list.Format };
    }

    private void RequireNoFrame(ParseResult parsed)
    {
        if (frame.IsGiven(parsed))
        {
            throw frame.Refuse(parsed, "it is for a LAMMPS dump, and a scene has it as \"frame\" in \"bodiesFrom\".");
        }
    }

    private InputFile ReadScene(Func<Scene> read, ParseResult parsed)
    {
        RequireNone(parsed, except: null);
        Scene scene = read();
        return new(Inventory.Of(scene), () => scene);
    }

    private InputFile ReadMesh(ReadOnlyMemory<byte> bytes, string path, ParseResult parsed)
    {
        LengthUnit? unit = UnitIn(parsed);
        AirBoxAction? action = airBox.IsGiven(parsed) ? airBox.Choice<AirBoxAction>(airBox.Text(parsed)) : null;
        var options = new MeshOptions
        {
            Bodies = bodies.IsGiven(parsed) ? bodies.Choice<MeshBodies>(bodies.Text(parsed)) : MeshBodies.Auto,
            Sheets = parsed.GetValue(sheet),
            HasAirBox = action is not null,
        };

        MeshData mesh = MeshFormats.Read(bytes, path);
        unit ??= mesh.Unit;
        var model = MeshModel.Of(mesh, path, options);
        InputFile Input(IReadOnlyList<Conductor> found, Func<Scene> toScene) =>
            new(new(found, unit, [model.Log]), toScene) { MeshFormat = mesh.Format };
        InputFile Solvable(IReadOnlyList<Conductor> free, params Conductor[] walls) => Input([.. free, .. walls], () =>
        {
            Conductor[] all = [.. WithSources(free, parsed), .. walls];
            return new Place(path).Check(() => new Scene(all) { LengthUnit = unit });
        });

        if (model.FindAirBox() is not int index)
        {
            return action is null
                ? Solvable(model.Bodies)
                : throw airBox.Refuse(parsed, "no body has all the others inside it, so leave the option out.");
        }

        Conductor box = model.Bodies[index];
        Conductor[] inside = [.. model.Bodies.Where(body => body != box)];
        string subject = box.Name is null ? $"body {index + 1}" : $"body {index + 1} ({Wording.Quote(box.Name)})";
        switch (action)
        {
            case AirBoxAction.Omit:
                model.Log.Note($"left out the air box, which was {subject}.");
                return Solvable(inside);
            case AirBoxAction.Ground:
                model.Log.Note($"made the air box, which was {subject}, the last body: a wall at potential 0.");
                return Solvable(inside, new Conductor(new HollowShape(box.Shape), box.Center, name: box.Name, potential: 0));
            default:
                InvalidInputException refusal = new Place(path).Error(
                    $"{subject} has all the others inside it, so it is probably the air box of a finite-element model; give "
                    + "--air-box omit to solve them in open space, --air-box ground to make it a wall at potential 0, or "
                    + "--bodies one if they are its cavities.");
                return Input(model.Bodies, () => throw refusal) with { AirBox = index };
        }
    }

    /// <summary>Without sources, the bodies are held so that their charges are the first column of C.</summary>
    private Conductor[] WithSources(IReadOnlyList<Conductor> found, ParseResult parsed)
    {
        double?[] q = List(charges, found.Count, parsed);
        double?[] v = GivesSources(parsed)
            ? List(potentials, found.Count, parsed)
            : [1, .. found.Skip(1).Select(_ => (double?)0)];
        return
        [
            .. found.Select((body, i) => q[i] is null || v[i] is null
                ? body.With(q[i] ?? 0, v[i])
                : throw new InvalidInputException(
                    $"body {i + 1} has both a charge and a potential; write {Skipped} for it in --charges or in --potentials.")),
        ];
    }
}
