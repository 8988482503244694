namespace GpuBim.Analytic;

/// <summary>Closed forms for one conducting spheroid, in units where 4πε₀ = 1.</summary>
public static class SpheroidTheory
{
    /// <summary>The radius of the sphere with the spheroid's surface area: r² = (b² + a² f(1 − κ²))/2.</summary>
    public static double EqualAreaRadius(Spheroid spheroid)
    {
        ArgumentNullException.ThrowIfNull(spheroid);
        (double a, double b, double kappa) = (spheroid.A, spheroid.B, spheroid.Kappa);
        return Math.Sqrt((b * b + a * a * ShapeFunctions.At((1 - kappa) * (1 + kappa), kappa * kappa).F) / 2);
    }
}
