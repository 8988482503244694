using System.Text.RegularExpressions;

namespace GpuBim.Files.BodyLists;

/// <summary>Finds the cells of a row by the names in <see cref="ColumnNames"/>, and reads their numbers.</summary>
internal sealed partial class Columns
{
    private readonly Dictionary<string, int> indices = [];
    private readonly TextRow header;
    private readonly string path;

    /// <param name="table">The cells.</param>
    /// <param name="renamed">The column that each of some headings stands for; null leaves it unread.</param>
    /// <param name="path">What messages call the file.</param>
    /// <exception cref="InvalidInputException">Two headings name one column, or one that is renamed is not there.</exception>
    public Columns(TextRows table, IReadOnlyDictionary<string, string?> renamed, string path)
    {
        header = table.Header;
        this.path = path;
        if (renamed.Keys.Except(header.Cells, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is string absent)
        {
            throw HeaderPlace.Error($"there is no column {Wording.Quote(absent)}; {Wording.Suggest(absent, header.Cells)}");
        }

        foreach ((int index, string heading) in header.Cells.Index())
        {
            if (NameOf(heading, renamed) is string name && !indices.TryAdd(name, index))
            {
                throw HeaderPlace.Error(
                    $"the columns {Heading(name)} and {Wording.Quote(heading)} both give \"{name}\"; keep one.");
            }
        }

        IEnumerable<string> headings = header.Cells.Where(heading => heading != "" && !renamed.ContainsKey(heading));
        Unread = [.. headings.Where(heading => ColumnNames.Of(heading) is null)];
        HasDecimalCommas = UsesDecimalCommas(table.Rows);
    }

    /// <summary>The headings that name no column, apart from those that the user left unread.</summary>
    public IReadOnlyList<string> Unread { get; }

    public bool HasDecimalCommas { get; }

    public Place HeaderPlace => PlaceOf(header);

    public static string? NameOf(string heading, IReadOnlyDictionary<string, string?> renamed) =>
        renamed.TryGetValue(heading, out string? name) ? name : ColumnNames.Of(heading);

    public Place PlaceOf(TextRow row) => new(path, row.Line);

    public bool Has(string name) => indices.ContainsKey(name);

    /// <summary>Returns the heading of a column that the file has, in quotes.</summary>
    public string Heading(string name) => Wording.Quote(Text(header, name)!);

    /// <summary>Returns the unit that the heading of a column states, or null.</summary>
    public string? UnitOf(string name) => Text(header, name) is string heading ? ColumnNames.UnitIn(heading) : null;

    /// <summary>Returns the cell; null if it is empty, or if the file has no such column.</summary>
    public string? Text(TextRow row, string name) =>
        indices.TryGetValue(name, out int index) && row.Cells[index] is [_, ..] cell ? cell : null;

    /// <summary>Returns the number in the cell; null if it is empty, or if the file has no such column.</summary>
    /// <exception cref="InvalidInputException">It holds something else. The message does not name the row.</exception>
    public double? Number(TextRow row, string name)
    {
        if (Text(row, name) is not string cell)
        {
            return null;
        }

        return NumberText.TryParse(HasDecimalCommas ? cell.Replace(',', '.') : cell, out double value) && double.IsFinite(value)
            ? value
            : NumberText.Parse(cell, Heading(name));
    }

    /// <summary>Returns the numbers in some cells that belong together; null if all are empty.</summary>
    /// <exception cref="InvalidInputException">Only some are empty. The message does not name the row.</exception>
    public double[]? Numbers(TextRow row, string[] names) => names.All(name => Text(row, name) is null)
        ? null
        : Array.ConvertAll(names, name => Number(row, name) ?? throw new InvalidInputException(
            $"{(Has(name) ? $"{Heading(name)} is empty" : $"there is no \"{name}\"")}; give all of {string.Join(", ", names)}."));

    /// <summary>
    /// A comma is a decimal mark if no number has a point, and some comma cannot be one between thousands. Otherwise a number
    /// with a comma is refused when it is read.
    /// </summary>
    private bool UsesDecimalCommas(IReadOnlyList<TextRow> rows)
    {
        int[] numeric = [.. ColumnNames.Numbers.Where(Has).Select(name => indices[name])];
        IEnumerable<string> cells = rows.SelectMany(row => numeric.Select(index => row.Cells[index]));
        return !cells.Any(cell => cell.Contains('.')) && cells.Any(cell => cell.Contains(',') && !Thousands().IsMatch(cell));
    }

    [GeneratedRegex(@"^\D?[1-9]\d{0,2}(,\d{3})+$")]
    private static partial Regex Thousands();
}
