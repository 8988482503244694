using System.Globalization;

namespace GpuBim.Benchmarks.Measuring;

/// <summary>Prints tables as docs/performance.md has them, a row as soon as it is measured.</summary>
internal static class Markdown
{
    public static void Header(string title, params string[] columns)
    {
        Console.WriteLine($"\n## {title}\n");
        Columns(columns);
    }

    public static void Columns(params string[] columns)
    {
        Row(columns);
        Console.WriteLine($"|{string.Concat(columns.Select(_ => "---|"))}");
    }

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    public static string Time(double seconds) =>
        seconds < 1e-4 ? $"{Round(1e6 * seconds)} µs" : seconds < 1 ? $"{Round(1e3 * seconds)} ms" : $"{Round(seconds)} s";

    public static string Size(double bytes) => $"{Round(bytes / (1 << 20))} MiB";

    /// <summary>About three digits.</summary>
    public static string Round(double value) =>
        value.ToString(value < 10 ? "0.00" : value < 100 ? "0.0" : "#,0", CultureInfo.InvariantCulture);
}
