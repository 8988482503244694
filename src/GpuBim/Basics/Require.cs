namespace GpuBim;

/// <summary>Checks on single input values; each returns the value that it accepts.</summary>
internal static class Require
{
    /// <summary>Lengths and charges stay within 1/Largest to Largest, so that their sixth powers are still doubles.</summary>
    public const double Largest = 1e40;

    public static double Finite(double value, string name) =>
        Math.Abs(value) <= Largest
            ? value
            : throw InvalidInputException.Because($"{name} is {value}; give a finite number of magnitude at most {Largest:0e0}.");

    public static Vector3D Finite(Vector3D value, string name) =>
        new(Finite(value.X, name), Finite(value.Y, name), Finite(value.Z, name));

    public static double Positive(double value, string name) =>
        value is >= 1 / Largest and <= Largest
            ? value
            : throw InvalidInputException.Because(
                $"{name} is {value}; give a positive, finite number (from {1 / Largest:0e0} to {Largest:0e0}).");

    /// <summary>The unit vector along <paramref name="value"/>, which may have any length but zero.</summary>
    public static Vector3D Direction(Vector3D value, string name)
    {
        double largest = Math.Max(Math.Abs(value.X), Math.Max(Math.Abs(value.Y), Math.Abs(value.Z)));
        return largest > 0 && double.IsFinite(largest)
            ? (value / largest).Unit()
            : throw InvalidInputException.Because($"{name} is {value}, which has no direction; give a finite, non-zero vector.");
    }
}
