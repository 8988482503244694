using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace GpuBim.Files.BodyLists;

/// <summary>Splits CSV into cells, as spreadsheets and scripts save it: with any separator, titles and empty rows.</summary>
internal static partial class CsvRows
{
    /// <summary>The header is sought among this many lines at the top.</summary>
    private const int MaxTitleLines = 1000;

    /// <summary>A space comes last, since it also pads the cells between other separators.</summary>
    private static readonly char[] Separators = [',', ';', '\t', '|', ' '];

    private static readonly HashSet<string> Summaries =
        new(["total", "totals", "grand total", "subtotal", "sum", "mean", "average"], StringComparer.OrdinalIgnoreCase);

    /// <summary>Returns the first line that passes as the header, with the separator that makes it one; or null.</summary>
    public static (TextRow Header, char Separator)? FindHeader(TextReader text, Predicate<string[]> isHeader)
    {
        for (int line = 1; line <= MaxTitleLines && text.ReadLine() is string written; line++)
        {
            // NumPy writes the header as a comment.
            string bare = written.StartsWith('#') ? written[1..] : written;
            foreach (char separator in Separators)
            {
                using SepReader reader = OptionsFor(separator).FromText(bare);
                if (reader.MoveNext() && CellsOf(reader.Current, separator) is string[] headings && isHeader(headings))
                {
                    return (new(line, headings), separator);
                }
            }
        }

        return null;
    }

    /// <summary>Reads the rows below the header. Returns null if there is no header.</summary>
    /// <exception cref="InvalidInputException">A row does not fit the header, or there are more than memory holds.</exception>
    public static TextRows? Read(string text, string path, Predicate<string[]> isHeader)
    {
        using var lines = new StringReader(text);
        if (FindHeader(lines, isHeader) is not (TextRow header, char separator))
        {
            return null;
        }

        // A comment is emptied first, since a quote in it would open a cell.
        using SepReader reader = OptionsFor(separator).FromText(Comment().Replace(lines.ReadToEnd(), " "));
        List<TextRow> rows = [];
        int line = header.Line + 1;
        foreach (SepReader.Row written in reader)
        {
            // Without a header of its own, Sep gives its first row the line of the second.
            var row = new TextRow(line, CellsOf(written, separator));
            line += 1 + written.Span.Count('\n') + written.Span.Count('\r') - written.Span.Count("\r\n");
            RequireClosedQuotes(written, new(path, row.Line));
            if (row.Cells.Any(cell => cell.Length > 0))
            {
                RequireFit(row, header, path);
                RequireNoSummary(row, path);
                rows.Add(row);
                ReadingLimits.RequireRoomFor(rows.Count, new(path, row.Line));
            }
        }

        return new(header, rows);
    }

    private static SepReaderOptions OptionsFor(char separator) =>
        new(Sep.New(separator)) { HasHeader = false, DisableColCountCheck = true };

    private static string[] CellsOf(SepReader.Row row, char separator)
    {
        List<string> cells = new(row.ColCount);
        for (int column = 0; column < row.ColCount; column++)
        {
            ReadOnlySpan<char> cell = row[column].Span.Trim();
            if (separator != ' ' || !cell.IsEmpty)
            {
                cells.Add(cell is ['"', .. var quoted, '"'] ? quoted.Trim().ToString().Replace("\"\"", "\"") : cell.ToString());
            }
        }

        return [.. cells];
    }

    /// <summary>A stray quote would swallow the rows up to the next one.</summary>
    private static void RequireClosedQuotes(SepReader.Row row, Place place)
    {
        for (int column = 0; column < row.ColCount; column++)
        {
            ReadOnlySpan<char> cell = row[column].Span.Trim();
            if (cell.ContainsAny('\n', '\r') && cell is not ['"', .., '"'])
            {
                throw place.Error("a quote is not closed; put the whole cell in quotes, and double each quote in it.");
            }
        }
    }

    /// <summary>A spreadsheet pads rows with empty cells, so only those that hold something must lie under a heading.</summary>
    private static void RequireFit(TextRow row, TextRow header, string path)
    {
        int headings = Array.FindLastIndex(header.Cells, heading => heading.Length > 0) + 1;
        int filled = Array.FindLastIndex(row.Cells, cell => cell.Length > 0) + 1;
        if (row.Cells.Length < headings || filled > header.Cells.Length)
        {
            string cure = row.Cells.Length < headings
                ? "complete the row, or start it with # and a space if it is no body"
                : "write numbers with a decimal point, and put text that holds the separator in quotes";
            throw new Place(path, row.Line).Error(
                $"the header has {headings} columns, and this row has {row.Cells.Length}; {cure}.");
        }
    }

    /// <summary>A row of sums has a number in every column, and so would pass as one more body.</summary>
    private static void RequireNoSummary(TextRow row, string path)
    {
        if (Summaries.Contains(row.Cells[0].TrimEnd(':')))
        {
            throw new Place(path, row.Line).Error(
                $"the row {Wording.Quote(row.Cells[0])} seems to sum up the others; remove it, or rename it if it is a body.");
        }
    }

    /// <summary>A # with a letter or a digit right after it starts a name, such as #12, and not a comment.</summary>
    [GeneratedRegex(@"(?<=^|[\r\n])#(?!\w)[^\r\n]*")]
    private static partial Regex Comment();
}
