using GpuBim.Geometry.Meshes;

namespace GpuBim.Files.BodyLists;

/// <summary>Reads the bodies of a CSV file, and holds the file to the version and the units that it states.</summary>
internal static class CsvBodies
{
    public static bool HasHeader(string text)
    {
        using var lines = new StringReader(text);
        return CsvRows.FindHeader(lines, headings => NamesACenter(headings, new())) is not null;
    }

    public static BodyList Read(string text, string path, BodyFileOptions options, MeshShelf meshes)
    {
        if (options.Frame != default)
        {
            throw new Place(path).Error("the file is no LAMMPS dump, so it has no frames; leave the choice of one out.");
        }

        TextRows table = CsvRows.Read(text, path, headings => NamesACenter(headings, options)) ?? throw new Place(path).Error(
            "no line names the columns x, y and z; start a CSV file with a header such as x,y,z,radius,charge, or give a text "
            + "dump of LAMMPS.");
        var columns = new Columns(table, options.Renamed, path);
        if (table.Rows.Count == 0)
        {
            throw columns.HeaderPlace.Error("there is no row below the header; give one for each body.");
        }

        RequireKnownVersion(table, columns);
        LengthUnit? unit = UnitOf(table, columns, options);
        RequireUnitsOfHeadings(columns, unit, options);
        var format = new RowFormat(columns, options, meshes);
        Conductor[] bodies = [.. table.Rows.Select(format.Read)];
        return new("CSV", bodies, [.. table.Rows.Select(columns.PlaceOf)], unit, new(path, LogOf(columns, path)));
    }

    private static bool NamesACenter(string[] headings, BodyFileOptions options) =>
        !ColumnNames.Center.Except(headings.Select(heading => Columns.NameOf(heading, options.Renamed))).Any();

    private static void RequireKnownVersion(TextRows table, Columns columns)
    {
        foreach (TextRow row in table.Rows.DistinctBy(row => columns.Text(row, ColumnNames.Version)))
        {
            Place place = columns.PlaceOf(row);
            if (place.Check(() => columns.Number(row, ColumnNames.Version)) is > BodyCsv.Version and double version)
            {
                throw place.Error(FormattableString.Invariant(
                    $"the row is of version {version}, and this GpuBim reads up to version {BodyCsv.Version}; update GpuBim."));
            }
        }
    }

    /// <summary>Returns the scene's unit of length, or else the one in the column "lengthUnit".</summary>
    private static LengthUnit? UnitOf(TextRows table, Columns columns, BodyFileOptions options)
    {
        LengthUnit? unit = options.Unit;
        foreach (TextRow row in table.Rows.DistinctBy(row => columns.Text(row, "lengthUnit")))
        {
            if (columns.Text(row, "lengthUnit") is not string cell)
            {
                continue;
            }

            Place place = columns.PlaceOf(row);
            LengthUnit own = place.Check(() => UnitNames.ParseLength(cell, columns.Heading("lengthUnit")));
            bool isConverted = options is { Scale: not null, Unit: not null };
            unit ??= own;
            if (own != unit && !isConverted)
            {
                throw place.Error(
                    $"the body is in {new UnitNames(own).Symbol} and the scene in {new UnitNames(unit).Symbol}; use one unit for "
                    + "all, or convert the file's lengths with \"scale\".");
            }
        }

        return unit;
    }

    /// <summary>
    /// A unit in a heading converts nothing, so it must be the scene's. A factor from the user stands for the conversion, and
    /// the columns that it applies to must then agree with each other.
    /// </summary>
    private static void RequireUnitsOfHeadings(Columns columns, LengthUnit? unit, BodyFileOptions options)
    {
        static string? Plain(string? symbol) => symbol?.Replace('\u00B5', 'u').Replace('\u03BC', 'u');

        void RequireUnit(string[] names, string quantity, bool isConverted, string cure)
        {
            string[] labelled = Array.FindAll(names, name => columns.UnitOf(name) is not null);
            string? wanted = isConverted ? labelled.Select(columns.UnitOf).FirstOrDefault() : new UnitNames(unit).Of(quantity);
            if (Array.Find(labelled, name => Plain(columns.UnitOf(name)) != Plain(wanted)) is string other)
            {
                string fault = unit is null && !isConverted
                    ? "the scene has no units; give its unit of length, with which all else is SI"
                    : $"it would be read in {wanted}; {cure}";
                throw columns.HeaderPlace.Error($"the column {columns.Heading(other)} states a unit, but {fault}.");
            }
        }

        string[] lengths = [.. ColumnNames.Center, .. ColumnNames.Lengths];
        RequireUnit(lengths, "length", options.Scale is not null, "use one unit, and give any factor as \"scale\"");
        RequireUnit(["charge"], "charge", options.ChargeScale is not null, "convert it, or give the factor as \"chargeScale\"");
        RequireUnit(["potential"], "potential", isConverted: false, "convert it");
    }

    private static MeshLog LogOf(Columns columns, string path)
    {
        var log = new MeshLog(Path.GetFileName(path));
        if (columns.HasDecimalCommas)
        {
            log.Note("read its numbers with decimal commas.");
        }

        string[] unknown = [.. columns.Unread.Except(BodyCsv.ResultColumns, StringComparer.OrdinalIgnoreCase)];
        if (unknown.Length > 0)
        {
            log.Warn(
                $"left unread: {string.Join(", ", unknown.Select(Wording.Quote))}; if a column describes the bodies, rename it, "
                + "or say what it holds in the \"columns\" of a scene.");
        }

        return log;
    }
}
