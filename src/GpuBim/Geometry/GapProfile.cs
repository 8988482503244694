namespace GpuBim.Geometry;

/// <summary>
/// The shape of a gap near its narrowest point: at ξ First + η Second in the tangent plane, its width is greater by (ξ² + η²)/2.
/// The two vectors lie along the principal directions of the summed curvature, with lengths λ^(−1/2).
/// </summary>
internal readonly record struct GapProfile(Vector3D First, Vector3D Second)
{
    /// <summary>A = 1/(2 √(λ₁λ₂)), the coefficient of ln(1/gap) in the capacitance.</summary>
    public double LogCoefficient => First.Length * Second.Length / 2;

    /// <summary>The profile at a gap with this normal. Mirror planes fix the directions, which matters where λ₁ = λ₂.</summary>
    public static GapProfile Of(PlacedEllipsoid first, PlacedEllipsoid second, Vector3D normal, Mirrors mirrors)
    {
        double Curvature(Vector3D e, Vector3D f) => first.Curvature(normal, e, f) + second.Curvature(normal, e, f);

        Vector3D e1 = mirrors.Normals.Count > 0 ? mirrors.Normals[0] : normal.Perpendicular(), e2 = normal.Cross(e1);
        if (mirrors.Normals.Count == 0)
        {
            (double sin, double cos) = Math.SinCos(Math.Atan2(2 * Curvature(e1, e2), Curvature(e1, e1) - Curvature(e2, e2)) / 2);
            (e1, e2) = (cos * e1 + sin * e2, cos * e2 - sin * e1);
        }

        return new(e1 / Math.Sqrt(Curvature(e1, e1)), e2 / Math.Sqrt(Curvature(e2, e2)));
    }
}
