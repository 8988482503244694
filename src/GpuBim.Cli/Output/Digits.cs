using System.Globalization;

namespace GpuBim.Cli.Output;

/// <summary>Rounds quantities of one kind to the decimal place at which their error begins.</summary>
/// <param name="scale">The size against which their error is measured.</param>
/// <param name="relativeError">Their error over that size.</param>
/// <param name="roughest">A relative error above this is taken as this.</param>
internal sealed class Digits(double scale, double relativeError, double roughest = Digits.ThreeDigits)
{
    /// <summary>Leaves a rough result the three digits without which it could not be compared with another.</summary>
    public const double ThreeDigits = 1e-3;

    /// <summary>The absolute error. Below 1e-14 of the scale, rounding decides.</summary>
    private readonly double error = scale * (relativeError < roughest ? Math.Max(relativeError, 1e-14) : roughest);

    /// <summary>An error or a difference, of which only the size matters.</summary>
    public static string Rough(double value) => value == 0 ? "0" : value.ToString("0.0e0", CultureInfo.InvariantCulture);

    /// <summary>The value, rounded; "0" if it is under half the error, and a dash if there is no value.</summary>
    public string Format(double value)
    {
        if (double.IsNaN(value))
        {
            return "–";
        }

        // The error is from half a unit to five units of the last digit.
        double place = Math.Floor(Math.Log10(2 * error));
        if (!double.IsFinite(value) || !double.IsFinite(place))
        {
            return value == 0 ? "0" : value.ToString("g6", CultureInfo.InvariantCulture);
        }

        double units = Math.Round(Math.Abs(value) / Math.Pow(10, place));
        if (units == 0 || Math.Abs(value) < error / 2)
        {
            return "0";
        }

        if (place <= 0 && scale is >= 1e-3 and < 1e7)
        {
            return value.ToString($"F{-(int)place}", CultureInfo.InvariantCulture);
        }

        string digits = units.ToString("F0", CultureInfo.InvariantCulture);
        return FormattableString.Invariant(
            $"{(value < 0 ? "-" : "")}{digits[0]}{(digits.Length > 1 ? "." : "")}{digits[1..]}e{(int)place + digits.Length - 1}");
    }
}
