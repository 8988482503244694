using System.Globalization;
using System.Text;

namespace GpuBim.Files;

/// <summary>Puts what a user typed into one-line messages.</summary>
internal static class Wording
{
    private const int LongestQuotation = 60;

    /// <summary>The text with line breaks, terminal controls and invisible characters written as escapes.</summary>
    public static string Printable(string text)
    {
        var result = new StringBuilder(text.Length);
        foreach (Rune rune in text.EnumerateRunes())
        {
            bool unprintable = Rune.GetUnicodeCategory(rune)
                is UnicodeCategory.Control or UnicodeCategory.Format
                or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator;
            result.Append(rune.Value switch
            {
                '\n' => @"\n",
                '\r' => @"\r",
                '\t' => @"\t",
                _ when unprintable => @"\u" + rune.Value.ToString("x4", CultureInfo.InvariantCulture),
                _ => rune.ToString(),
            });
        }

        return result.ToString();
    }

    /// <summary>The text in quotes, printable and cut to a length that fits a message.</summary>
    public static string Quote(string text) =>
        $"\"{Printable(text.Length > LongestQuotation ? text[..LongestQuotation] + "..." : text)}\"";

    /// <summary>"a, b or c".</summary>
    public static string OneOf(IReadOnlyList<string> choices) =>
        choices.Count == 1 ? choices[0] : $"{string.Join(", ", choices.Take(choices.Count - 1))} or {choices[^1]}";

    /// <summary>The cure for a word that is none of the choices: the one that was probably meant, or else all of them.</summary>
    public static string Suggest(string word, IReadOnlyList<string> choices) =>
        (Nearest(word, choices) ?? choices.FirstOrDefault(choice => OtherWords(choice).Contains(Letters(word)))) is string meant
            ? $"did you mean {Quote(meant)}?"
            : $"use {OneOf(choices)}.";

    /// <summary>The choice that a slip of the fingers or an abbreviation would turn into the word, if there is one.</summary>
    public static string? Nearest(string word, IReadOnlyList<string> choices)
    {
        if (word.Length > LongestQuotation)
        {
            return null;
        }

        string typed = Letters(word);
        string? closest = choices.MinBy(choice => Edits(typed, Letters(choice)));
        return closest is not null && 3 * Edits(typed, Letters(closest)) <= Math.Max(typed.Length, Letters(closest).Length)
            ? closest
            : choices.FirstOrDefault(choice => Holds(Letters(choice), typed) || Holds(typed, Letters(choice)));

        static bool Holds(string whole, string part) => part.Length >= 3 && whole.Contains(part, StringComparison.Ordinal);
    }

    /// <summary>What other programs call the same thing.</summary>
    private static string[] OtherWords(string choice) => choice switch
    {
        "shape" => ["TYPE", "KIND", "GEOMETRY"],
        "center" => ["POSITION", "LOCATION", "ORIGIN"],
        "potential" => ["VOLTAGE", "VOLTS"],
        "length" => ["HEIGHT", "THICKNESS"],
        "lengthUnit" => ["UNIT", "UNITS"],
        "bodies" => ["CONDUCTORS", "PARTICLES", "OBJECTS"],
        "beside" => ["NEAR", "NEXTTO", "GAP", "SEPARATION"],
        "box" => ["CUBE"],
        _ => [],
    };

    private static string Letters(string word) => string.Concat(word.Where(char.IsLetterOrDigit)).ToUpperInvariant();

    /// <summary>
    /// The fewest insertions, deletions, substitutions and swaps of neighbours that turn one word into the other.
    /// </summary>
    private static int Edits(string from, string to)
    {
        var cost = new int[from.Length + 1, to.Length + 1];
        for (int i = 0; i <= from.Length; i++)
        {
            for (int j = 0; j <= to.Length; j++)
            {
                cost[i, j] = i == 0 || j == 0 ? i + j
                    : from[i - 1] == to[j - 1] ? cost[i - 1, j - 1]
                    : 1 + Math.Min(cost[i - 1, j - 1], Math.Min(cost[i - 1, j], cost[i, j - 1]));
                if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[from.Length, to.Length];
    }
}
