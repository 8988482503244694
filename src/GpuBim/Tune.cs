namespace GpuBim;

internal static class Tune
{
    public static double Get(string name, double fallback) =>
        Environment.GetEnvironmentVariable("T_" + name) is string s ? double.Parse(s, System.Globalization.CultureInfo.InvariantCulture) : fallback;
}
