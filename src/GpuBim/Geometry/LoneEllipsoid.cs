namespace GpuBim.Geometry;

/// <summary>
/// An ellipsoid alone with unit charge, which is uniform in solid angle on the unit sphere. Its equipotentials are the confocal
/// ellipsoids Σ xᵢ²/(aᵢ² + λ) = 1, on which the potential is Carlson's R_F(a₁² + λ, a₂² + λ, a₃² + λ).
/// </summary>
internal static class LoneEllipsoid
{
    /// <summary>The potential of the body itself, 1/C₀.</summary>
    public static double SurfacePotential(this PlacedEllipsoid body) => CarlsonF(body.SemiAxes.Times(body.SemiAxes));

    /// <summary>The potential at a displacement from the centre that leads outside the body.</summary>
    public static double ExteriorPotential(this PlacedEllipsoid body, Vector3D displacement) =>
        CarlsonF(ConfocalSquares(body.Shape, body.Orientation.Undo(displacement)));

    /// <summary>The field there.</summary>
    public static Vector3D ExteriorField(this PlacedEllipsoid body, Vector3D displacement)
    {
        Vector3D x = body.Orientation.Undo(displacement);
        Vector3D squares = ConfocalSquares(body.Shape, x);
        Vector3D gradient = x.Over(squares);
        double volume = Math.Sqrt(squares.X * squares.Y * squares.Z);
        return body.Orientation.Apply(gradient) / (volume * gradient.LengthSquared);
    }

    /// <summary>
    /// The aᵢ² + λ through x, by Newton's method on 1/Σ, which is concave in λ and so is approached from below.
    /// </summary>
    private static Vector3D ConfocalSquares(Ellipsoid shape, Vector3D x)
    {
        double lambda = Math.Max(0, x.LengthSquared - shape.OuterRadius * shape.OuterRadius);
        Vector3D squares = shape.SemiAxes.Times(shape.SemiAxes) + new Vector3D(lambda, lambda, lambda);
        for (int iteration = 0; iteration < 100; iteration++)
        {
            Vector3D gradient = x.Over(squares);
            double sum = gradient.Dot(x), step = sum * (sum - 1) / gradient.LengthSquared;
            squares += new Vector3D(step, step, step);
            if (sum - 1 < 1e-9)
            {
                break;
            }
        }

        return squares;
    }

    /// <summary>R_F by the duplication theorem, and its series about equal arguments to fifth order (DLMF 19.36.1).</summary>
    private static double CarlsonF(Vector3D arguments)
    {
        (double x, double y, double z) = arguments;
        while (true)
        {
            double mean = (x + y + z) / 3, dx = 1 - x / mean, dy = 1 - y / mean, dz = -dx - dy;
            if (!(Math.Abs(dx) + Math.Abs(dy) + Math.Abs(dz) > 5e-3))
            {
                double e2 = dx * dy - dz * dz, e3 = dx * dy * dz;
                return (1 - e2 / 10 + e3 / 14 + e2 * e2 / 24 - 3 * e2 * e3 / 44) / Math.Sqrt(mean);
            }

            double rootX = Math.Sqrt(x);
            double rootY = Math.Sqrt(y);
            double rootZ = Math.Sqrt(z);
            double shift = rootX * (rootY + rootZ) + rootY * rootZ;
            x = (x + shift) / 4;
            y = (y + shift) / 4;
            z = (z + shift) / 4;
        }
    }
}
