namespace GpuBim.Geometry;

/// <summary>
/// A side of a face, or part of one, as a curve on [−1, 1], with the angle by which the normal turns across it.
/// </summary>
internal sealed record Side(Func<double, Vector3D> At, double Turn)
{
    /// <summary>The distance to a point, by the Gauss-Newton iteration, which is sound near a side that bends little.</summary>
    public double Distance(Vector3D point)
    {
        double t = 0;
        for (int step = 0; step < 8; step++)
        {
            double before = Math.Max(t - 1e-3, -1);
            double after = Math.Min(t + 1e-3, 1);
            Vector3D tangent = (At(after) - At(before)) / (after - before);
            t = tangent == default ? t : Math.Clamp(t + (point - At(t)).Dot(tangent) / tangent.LengthSquared, -1, 1);
        }

        return (point - At(t)).Length;
    }
}
