namespace GpuBim.Tests.Analytic;

/// <summary>Assertions that a value is within a tolerance of what is expected, relative to its own size by default.</summary>
internal static class Agreement
{
    public static void AssertClose(double expected, double actual, double tolerance, double? scale = null) =>
        Assert.True(
            Math.Abs(actual - expected) <= tolerance * (scale ?? Math.Abs(expected)), $"expected {expected}, got {actual}");

    public static void AssertClose(Vector3D expected, Vector3D actual, double tolerance, double? scale = null) =>
        Assert.True((actual - expected).Length <= tolerance * (scale ?? expected.Length), $"expected {expected}, got {actual}");

    public static void AssertClose(SymmetricMatrix expected, SymmetricMatrix actual, double tolerance)
    {
        Assert.Equal(expected.Size, actual.Size);
        for (int i = 0; i < expected.Size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                AssertClose(expected[i, j], actual[i, j], tolerance);
            }
        }
    }

    /// <summary>Every entry and vector to its own size; a torque that vanishes by symmetry, to rounding.</summary>
    public static void AssertClose(Solution expected, Solution actual, double tolerance)
    {
        AssertClose(expected.PotentialMatrix, actual.PotentialMatrix, tolerance);
        for (int i = 0; i < expected.Forces.Count; i++)
        {
            AssertClose(expected.Forces[i], actual.Forces[i], tolerance);
            if (expected.Torques[i] == default)
            {
                double size = expected.Scene.Bodies[i].Shape.OuterRadius;
                AssertClose(default, actual.Torques[i], 1e-15, expected.Forces[i].Length * size);
            }
            else
            {
                AssertClose(expected.Torques[i], actual.Torques[i], tolerance);
            }
        }
    }

    /// <summary>The slope at zero, by a central difference of fourth order.</summary>
    public static double Slope(Func<double, double> f, double step) =>
        (8 * (f(step) - f(-step)) - (f(2 * step) - f(-2 * step))) / (12 * step);
}
