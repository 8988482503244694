namespace GpuBim.Numerics;

/// <summary>The polynomial C0 + C1 x + C2 x².</summary>
internal readonly record struct Quadratic(double C0, double C1, double C2)
{
    public static Quadratic One => new(1, 0, 0);

    public double At(double x) => C0 + x * (C1 + x * C2);

    public double Slope(double x) => C1 + 2 * C2 * x;

    /// <summary>The same function of t, where x = middle + half × t.</summary>
    public Quadratic Restrict(double middle, double half) => new(At(middle), half * Slope(middle), half * half * C2);
}
