using System.Globalization;
using System.Text.RegularExpressions;

namespace GpuBim.Tests.Manual;

/// <summary>
/// Compares the output that a page shows with the real one. Spacing, times, counts of work, error estimates, the machine and
/// last digits may differ, and a line "..." stands for any lines.
/// </summary>
internal static partial class Transcript
{
    /// <summary>The first line shown that the output lacks, or the first that it has too many; null if they agree.</summary>
    public static string? Difference(string shown, string actual)
    {
        (string[] lines, int at, bool skips) = (Lines(actual), 0, false);
        foreach (string line in Lines(shown))
        {
            if (line != "...")
            {
                int found = Array.FindIndex(lines, at, other => Agree(line, other));
                if (found < 0 || (found > at && !skips))
                {
                    return line;
                }

                at = found + 1;
            }

            skips = line == "...";
        }

        return skips ? null : lines.ElementAtOrDefault(at);
    }

    private static string[] Lines(string text) =>
    [
        .. from line in text.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
           where !line.StartsWith("note: running on", StringComparison.Ordinal)
           select Unstable().Replace(Spaces().Replace(line.Replace('\\', '/'), " "), "#"),
    ];

    /// <summary>Splitting leaves the numbers at the odd places.</summary>
    private static bool Agree(string shown, string actual)
    {
        (string[] a, string[] b) = (Number().Split(shown), Number().Split(actual));
        return a.Length == b.Length && a.Index().All(part => part.Item == b[part.Index]
            || (part.Index % 2 == 1 && AreClose(part.Item, b[part.Index])));
    }

    private static bool AreClose(string a, string b)
    {
        (double x, double y) = (double.Parse(a, CultureInfo.InvariantCulture), double.Parse(b, CultureInfo.InvariantCulture));
        return Math.Abs(x - y) <= Math.Max(1e-6 * Math.Abs(x), 3 * Math.Max(LastPlace(a), LastPlace(b)));
    }

    /// <summary>The value of a number's last digit; 0 if it has no decimals, and so is exact.</summary>
    private static double LastPlace(string number) => number.Split('.', 'e', 'E') switch
    {
        _ when !number.Contains('.') => 0,
        [_, string decimals, string power] => Math.Pow(10, int.Parse(power, CultureInfo.InvariantCulture) - decimals.Length),
        var parts => Math.Pow(10, -parts[1].Length),
    };

    [GeneratedRegex(@"(-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?)")]
    private static partial Regex Number();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();

    [GeneratedRegex("""
        [\d.]+\ (s|unknowns|iterations)\b
        | (?<=^(Seconds|Throughput:)).* | ^cpu:\ .*
        | (?<=^"(seconds|unknowns|iterations|potentialMatrix|forces)":\ )[\d.e-]+
        | -?\b\d\.\de-\d+ | (?<=\ )0(?=\ \d\.\de-\d+\ ok)
        | \b(cpu|(cuda|opencl):\d+)
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Unstable();
}
