using System.Globalization;
using GpuBim.Files;
using GpuBim.Plots.Drawing;
using nietras.SeparatedValues;

namespace GpuBim.Plots;

/// <summary>Writes pictures and tables into a folder, and lists them.</summary>
internal sealed class Output(string folder)
{
    private readonly List<string> paths = [];

    public IReadOnlyList<string> Paths => paths;

    public void Picture(string name, Sheet sheet)
    {
        (byte[] png, byte[] svg) = (sheet.Png(), sheet.Svg());
        Write(name + ".png", stream => stream.Write(png));
        Write(name + ".svg", stream => stream.Write(svg));
    }

    /// <summary>Numbers read back exactly, and an absent one is empty.</summary>
    public void Csv(string name, Table table) => Write(name + ".csv", stream =>
    {
        using var text = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
        using SepWriter csv = Sep.New(',').Writer(options => options with { Escape = true }).To(text, leaveOpen: true);
        csv.Header.Add(table.Columns);
        csv.Header.Write();
        foreach (object[] cells in table.Rows)
        {
            using SepWriter.Row row = csv.NewRow();
            row[table.Columns].Set([.. cells.Select(Cell)]);
        }
    });

    private static string Cell(object value) => value switch
    {
        double.NaN => "",
        0.0 => "0",
        _ => string.Create(CultureInfo.InvariantCulture, $"{value}"),
    };

    private void Write(string file, Action<Stream> write)
    {
        Directory.CreateDirectory(folder);
        paths.Add(Path.Combine(folder, file));
        AtomicFile.Write(paths[^1], write);
    }
}

/// <summary>Rows of numbers and words, one for each column.</summary>
internal sealed record Table(string[] Columns, IEnumerable<object[]> Rows);
