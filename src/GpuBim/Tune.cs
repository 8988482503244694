namespace GpuBim;

internal static class Tune
{
    public static readonly SortedDictionary<string, long> Counts = [];
    private static readonly bool On = Get("COUNT", 0) > 0;
    public static void Count(string s, long n = 1) { if (On) { Counts[s] = Counts.GetValueOrDefault(s) + n; } }
    public static double Get(string name, double fallback) =>
        Environment.GetEnvironmentVariable("T_" + name) is string s ? double.Parse(s, System.Globalization.CultureInfo.InvariantCulture) : fallback;
}
