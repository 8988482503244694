namespace GpuBim.Geometry;

/// <summary>
/// A side of a face, or part of one, as a curve on [−1, 1], with the angle by which the normal turns across it.
/// </summary>
internal sealed record Side(Func<double, Vector3D> At, double Turn)
{
    public double Distance(Vector3D point) => (point - At(Foot(point))).Length;

    /// <summary>
    /// The parameter closest to a point, by the Gauss-Newton iteration, which is sound near a side that bends little.
    /// </summary>
    public double Foot(Vector3D point)
    {
        double t = 0;
        for (int step = 0; step < 8; step++)
        {
            Vector3D tangent = Tangent(t);
            t = tangent == default ? t : Math.Clamp(t + (point - At(t)).Dot(tangent) / tangent.LengthSquared, -1, 1);
        }

        return t;
    }

    /// <summary>The derivative, by a central difference that reaches a little beyond the ends.</summary>
    public Vector3D Tangent(double t)
    {
        const double Step = 1e-4;
        return (At(t + Step) - At(t - Step)) / (2 * Step);
    }
}
