using GpuBim.Geometry.Meshes;
using static System.FormattableString;

namespace GpuBim.Files.BodyLists;

/// <summary>Makes bodies of the atoms in one frame of a LAMMPS dump, in the order of their ids.</summary>
internal static class DumpBodies
{
    /// <summary>What follows x, y and z in the headings of plain, scaled, unwrapped, and scaled unwrapped coordinates.</summary>
    private static readonly string[] Suffixes = ["", "s", "u", "su"];

    public static BodyList Read(LammpsDump.Frame frame, string path, BodyFileOptions options, MeshShelf meshes)
    {
        TextRows atoms = frame.Atoms.Value;
        var renamed = new Dictionary<string, string?>(options.Renamed, StringComparer.OrdinalIgnoreCase);
        (bool isScaled, bool isUnwrapped) = ChooseCoordinates(atoms.Header, renamed, path);
        var columns = new Columns(atoms, renamed, path);
        if (atoms.Rows.Count == 0)
        {
            throw columns.HeaderPlace.Error($"frame {frame.Number} has no atoms; choose another.");
        }

        var log = new MeshLog(Path.GetFileName(path));
        string last = options.Frame == default && frame.Number > 1 ? ", the last" : "";
        log.Note($"read frame {frame.Number}{last}, at timestep {frame.Timestep}.");
        options = InSceneUnits(options, frame.UnitStyle, columns, log);
        var format = new RowFormat(columns, options, meshes) { ToPoint = isScaled ? frame.Box.At : point => point };
        TextRow[] rows = ById(atoms.Rows, columns);
        Conductor[] bodies = Array.ConvertAll(rows, format.Read);
        NoteColumns(columns, bodies, log);
        if (frame.Box.IsPeriodic)
        {
            string where = isUnwrapped ? ", at their unwrapped positions" : "";
            log.Warn($"periodic images are not summed: the bodies of the box are solved alone in open space{where}.");
        }

        return new("LAMMPS", bodies, Array.ConvertAll(rows, columns.PlaceOf), options.Unit, new(path, log));
    }

    /// <summary>
    /// Renames the first complete kind of coordinates to x, y and z, unless the user has named some, and leaves the other kinds
    /// unread. Returns whether they are scaled, and whether they are unwrapped.
    /// </summary>
    private static (bool IsScaled, bool IsUnwrapped) ChooseCoordinates(
        TextRow header, Dictionary<string, string?> renamed, string path)
    {
        string[] Kind(string suffix) => Array.ConvertAll(ColumnNames.Center, name => name + suffix);
        bool IsFree(string heading) => header.Cells.Contains(heading, renamed.Comparer) && !renamed.ContainsKey(heading);
        string? first = Array.Find(Suffixes, suffix => Kind(suffix).All(IsFree));
        if (first is not null && !ColumnNames.Center.Any(renamed.ContainsValue))
        {
            Array.ForEach(ColumnNames.Center, name => renamed[name + first] = name);
        }

        foreach (string other in Suffixes.SelectMany(Kind).Where(IsFree))
        {
            renamed[other] = null;
        }

        // A column of the user's own, such as a variable, holds plain coordinates.
        string[] suffixes =
        [
            .. renamed.Where(entry => ColumnNames.Center.Contains(entry.Value))
                .Select(entry => Array.Find(Suffixes, suffix => Kind(suffix).Contains(entry.Key, renamed.Comparer)) ?? ""),
        ];
        return suffixes is [string chosen, _, _] && suffixes.All(suffix => suffix == chosen)
            ? (chosen.Contains('s'), chosen.Contains('u'))
            : throw new Place(path, header.Line).Error(
                "the atoms have no three coordinates of one kind; dump x y z, xs ys zs, xu yu zu or xsu ysu zsu.");
    }

    /// <summary>In a scene with units, a dump that names its own is converted, unless the user gives the factors.</summary>
    private static BodyFileOptions InSceneUnits(BodyFileOptions options, string? style, Columns columns, MeshLog log)
    {
        if (options.Unit is null)
        {
            return options;
        }

        if (LammpsUnits.Of(style) is not LammpsUnits units)
        {
            if (columns.Has("charge") && options.ChargeScale is null)
            {
                log.Warn("the dump names no units, so its charges are read in coulombs; \"chargeScale\" converts others.");
            }

            return options;
        }

        double scale = options.Scale ?? units.Meters / Units.Meters(options.Unit);
        double chargeScale = options.ChargeScale ?? units.Coulombs;
        log.Note(Invariant($"its units are {style}; multiplied lengths by {scale:g10} and charges by {chargeScale:g10}."));
        return options with { Scale = scale, ChargeScale = chargeScale };
    }

    /// <summary>LAMMPS writes the atoms in an order that changes from frame to frame.</summary>
    private static TextRow[] ById(IReadOnlyList<TextRow> rows, Columns columns) =>
        [.. rows.OrderBy(row => columns.PlaceOf(row).Check(() => columns.Number(row, "id")))];

    /// <summary>The user names a compute and orders its values, so what such a column holds is never guessed.</summary>
    private static void NoteColumns(Columns columns, Conductor[] bodies, MeshLog log)
    {
        if (columns.Has(ColumnNames.Diameters[0]))
        {
            log.Note("read shapex, shapey and shapez as diameters, as LAMMPS has written them since July 2020.");
        }

        if (columns.Unread.Count > 0)
        {
            log.Note($"left unread: {string.Join(' ', columns.Unread)}.");
        }

        if (!columns.Unread.Any(heading => heading.Contains('_')))
        {
            return;
        }

        bool hasOrientations = columns.Has(ColumnNames.Quaternion[0]) || columns.Has(ColumnNames.Axis[0]);
        if (!hasOrientations && bodies.Any(body => body.Shape.Filled is not Sphere))
        {
            log.Warn("no column is known as a quaternion, so the bodies are not turned; name it in a scene's \"columns\".");
        }

        if (!columns.Has("charge") && bodies.All(body => body is { Charge: 0, Potential: null }))
        {
            log.Warn("no column is known as the charge, so the bodies have none; name it in a scene's \"columns\".");
        }
    }
}
