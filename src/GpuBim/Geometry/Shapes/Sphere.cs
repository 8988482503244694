namespace GpuBim;

/// <summary>A sphere.</summary>
/// <param name="radius">Its radius, positive and finite.</param>
public sealed class Sphere(double radius) : Spheroid(Require.Positive(radius, "the radius"), kappa: 1)
{
    /// <summary>The radius.</summary>
    public double Radius => A;
}
