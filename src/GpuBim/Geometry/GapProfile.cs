namespace GpuBim.Geometry;

/// <summary>
/// The shape of a gap near its narrowest point: at ξ First + η Second in the tangent plane, its width is greater by (ξ² + η²)/2.
/// The two vectors lie along the principal directions of the summed curvature, with lengths λ^(−1/2).
/// </summary>
internal readonly record struct GapProfile(Vector3D First, Vector3D Second)
{
    /// <summary>A = 1/(2 √(λ₁λ₂)), the coefficient of ln(1/gap) in the capacitance.</summary>
    public double LogCoefficient => First.Length * Second.Length / 2;

    /// <summary>
    /// The profile for the sum of two second fundamental forms. Mirror planes fix the directions, which matters where λ₁ = λ₂.
    /// </summary>
    public static GapProfile Of(Func<Vector3D, Vector3D, double> curvature, Vector3D normal, Mirrors mirrors)
    {
        Vector3D first = mirrors.Normals.Count > 0 ? mirrors.Normals[0] : normal.Perpendicular();
        Vector3D second = normal.Cross(first);
        if (mirrors.Normals.Count == 0)
        {
            double angle = Math.Atan2(2 * curvature(first, second), curvature(first, first) - curvature(second, second)) / 2;
            first = Math.Cos(angle) * first + Math.Sin(angle) * second;
            second = normal.Cross(first);
        }

        return new(first / Math.Sqrt(curvature(first, first)), second / Math.Sqrt(curvature(second, second)));
    }
}
