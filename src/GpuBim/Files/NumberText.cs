using System.Globalization;

namespace GpuBim.Files;

/// <summary>Reads numbers the same way in every locale.</summary>
internal static class NumberText
{
    /// <summary>Reads a finite number.</summary>
    /// <param name="text">What was typed.</param>
    /// <param name="name">What the message calls it.</param>
    /// <exception cref="InvalidInputException">The text is anything else.</exception>
    public static double Parse(string text, string name)
    {
        if (TryParse(text, out double value))
        {
            return double.IsFinite(value) ? value : throw Refuse("is not finite; give a finite number.");
        }

        // A comma is never interpreted, since 1,500 is 1.5 in one country and 1500 in the next.
        bool hasComma = text.Contains(',') && TryParse(text.Replace(",", "").Replace(".", ""), out _);
        throw Refuse(hasComma
            ? "has a decimal comma or a thousands separator; write numbers like 0.5 or 1500."
            : "is not a number; write numbers like 2, -0.5 or 1e-3, with no unit after them.");

        InvalidInputException Refuse(string reason) => new($"{name} is {Wording.Quote(text)}, which {reason}");
    }

    /// <summary>Numbers copied from a typeset page bring its minus sign with them.</summary>
    public static bool TryParse(string text, out double value) =>
        double.TryParse(text.Trim().Replace('\u2212', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out value);
}
