using System.Globalization;
using nietras.SeparatedValues;

namespace GpuBim.Files;

/// <summary>Writes CSV in UTF-8 with line feeds. Numbers read back exactly, and an absent one is empty.</summary>
internal static class CsvFile
{
    /// <exception cref="IOException">The file cannot be written; an older one is then left as it was.</exception>
    public static void Write(string path, string[] columns, IEnumerable<IEnumerable<object>> rows) =>
        AtomicFile.Write(path, stream =>
        {
            using var text = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
            using SepWriter csv = Sep.New(',').Writer(options => options with { Escape = true }).To(text, leaveOpen: true);
            csv.Header.Add(columns);
            csv.Header.Write();
            foreach (IEnumerable<object> cells in rows)
            {
                using SepWriter.Row row = csv.NewRow();
                row[columns].Set([.. cells.Select(Cell)]);
            }
        });

    /// <summary>Returns the text of a cell, without the apostrophe that kept it from being a formula.</summary>
    public static string TextIn(string cell) => cell is ['\'', '=' or '+' or '-' or '@', ..] ? cell[1..] : cell;

    /// <summary>A spreadsheet would run text that starts like a formula.</summary>
    private static string Cell(object value) => value switch
    {
        double.NaN => "",
        0.0 => "0",
        double number => number.ToString("r", CultureInfo.InvariantCulture),
        string text and ['=' or '+' or '-' or '@', ..] => "'" + text,
        _ => string.Create(CultureInfo.InvariantCulture, $"{value}"),
    };
}
