using GpuBim.Files;
using Spectre.Console;

namespace GpuBim.Cli.Output;

/// <summary>Lines up rows of plain text. Only this class uses Spectre.Console, so that --json never loads it.</summary>
internal static class TextTable
{
    /// <summary>Wider than any table: a number that is wrapped or cut would read as another number.</summary>
    private const int Unlimited = 100_000_000;

    /// <summary>The rows as lines. A short row ends in empty cells.</summary>
    /// <param name="textColumns">How many columns are aligned left; the rest hold numbers and are aligned right.</param>
    /// <param name="rows">The cells, headings included.</param>
    public static string Render(int textColumns, IReadOnlyList<string[]> rows)
    {
        var grid = new Grid();
        for (int column = 0, count = rows.Max(row => row.Length); column < count; column++)
        {
            grid.AddColumn(new GridColumn { NoWrap = true, Alignment = column < textColumns ? Justify.Left : Justify.Right });
        }

        foreach (string[] row in rows)
        {
            // Text, unlike a string, is never read as markup.
            grid.AddRow([.. row.Select(cell => new Text(Wording.Printable(cell)))]);
        }

        using var buffer = new StringWriter();
        IAnsiConsole console = AnsiConsole.Create(new()
        {
            Out = new AnsiConsoleOutput(buffer),
            Ansi = AnsiSupport.No,
            ColorSystem = ColorSystemSupport.NoColors,
            Enrichment = new() { UseDefaultEnrichers = false },
        });
        console.Profile.Width = Unlimited;
        console.Write(grid);
        return string.Concat(buffer.ToString().TrimEnd().Split('\n').Select(line => line.TrimEnd() + Environment.NewLine));
    }
}
