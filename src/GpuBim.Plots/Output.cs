using GpuBim.Files;
using GpuBim.Plots.Drawing;

namespace GpuBim.Plots;

/// <summary>Writes pictures and tables into a folder, and lists them.</summary>
internal sealed class Output(string folder)
{
    private readonly List<string> paths = [];

    public IReadOnlyList<string> Paths => paths;

    public void Picture(string name, Sheet sheet)
    {
        byte[] png = sheet.Png();
        byte[] svg = sheet.Svg();
        AtomicFile.Write(Listed(name + ".png"), stream => stream.Write(png));
        AtomicFile.Write(Listed(name + ".svg"), stream => stream.Write(svg));
    }

    public void Csv(string name, Table table) => CsvFile.Write(Listed(name + ".csv"), table.Columns, table.Rows);

    private string Listed(string file)
    {
        AtomicFile.CreateFolder(folder);
        paths.Add(Path.Combine(folder, file));
        return paths[^1];
    }
}

/// <summary>Rows of numbers and words, one for each column.</summary>
internal sealed record Table(string[] Columns, IEnumerable<object[]> Rows);
