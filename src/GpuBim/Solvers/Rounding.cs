namespace GpuBim.Solvers;

/// <summary>The error that no resolution removes.</summary>
internal static class Rounding
{
    public const string Obstacle = "rounding in double precision decides the rest";

    /// <summary>
    /// The rounding of the arithmetic, and that of each gap: near contact the force goes like 1/gap, and the capacitance like
    /// its logarithm, so they inherit the gap's relative error and a few hundredths of it.
    /// </summary>
    public static ErrorEstimate Floor(Solution solution)
    {
        Scene scene = solution.Scene;
        double gaps = scene.ClosePairs()
            .Select(pair => scene.GapRounding(pair.First, pair.Second) / scene.GapBetween(pair.First, pair.Second).Width)
            .DefaultIfEmpty()
            .Max();
        return new(2e-15 + gaps / 30, solution.ForceScale == 0 ? 0 : 1e-14 + gaps);
    }
}
