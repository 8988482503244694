using System.Globalization;

namespace GpuBim.Plots.Drawing;

/// <summary>Numbers as they are printed on a plot, the same in every locale.</summary>
internal static class Numerals
{
    /// <summary>0.25, −30 or 2×10⁻⁵.</summary>
    public static string Of(double value, int digits = 6) => value == 0 || Math.Abs(value) is >= 1e-3 and < 1e5
        ? Signed(double.Parse(Invariant(value, $"G{digits}"), CultureInfo.InvariantCulture) + 0.0, "G15")
        : Scientific(value, digits);

    /// <summary>A tick of a logarithmic axis: 0.1, 1 and 10 in full, and powers of ten beyond.</summary>
    public static string Power(double value) =>
        value == 0 || Math.Abs(value) is > 0.099 and < 99 ? Of(value) : Scientific(value, 3);

    private static string Scientific(double value, int digits)
    {
        string[] parts = Invariant(Math.Abs(value), $"0.{new string('#', digits - 1)}e0").Split('e');
        string exponent = string.Concat(parts[1].Select(c => c == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[c - '0']));
        return (value < 0 ? "−" : "") + (parts[0] == "1" ? "" : parts[0] + "×") + "10" + exponent;
    }

    private static string Signed(double value, string format) => Invariant(value, format).Replace('-', '−');

    private static string Invariant(double value, string format) => value.ToString(format, CultureInfo.InvariantCulture);
}
