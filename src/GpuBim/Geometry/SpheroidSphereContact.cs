namespace GpuBim;

/// <summary>Where a sphere touches a spheroid that is centred on the origin with its axis along z.</summary>
/// <param name="Distance">d_min, the distance between the centres at contact.</param>
/// <param name="Point">The point of contact, in the plane y = 0.</param>
/// <param name="Normal">The spheroid's outward unit normal there.</param>
public readonly record struct SpheroidSphereContact(double Distance, Vector3D Point, Vector3D Normal)
{
    /// <summary>The contact with a sphere whose centre lies along (sin ψ, 0, cos ψ).</summary>
    /// <exception cref="InvalidInputException">The radius is not positive and finite, or the angle is not finite.</exception>
    public static SpheroidSphereContact Find(Spheroid spheroid, double sphereRadius, double psiDegrees)
    {
        ArgumentNullException.ThrowIfNull(spheroid);
        double a = spheroid.A;
        double b = spheroid.B;
        double r = Require.Positive(sphereRadius, "the sphere's radius");
        (double sinPsi, double cosPsi) = double.SinCosPi(Require.Finite(psiDegrees, "psi") / 180);

        // The sphere that touches where the normal is n has its centre at point + r n, which turns monotonically with n.
        double low = cosPsi == 0 ? 0.5 : 0;
        double high = sinPsi == 0 ? 0 : 0.5;
        SpheroidSphereContact contact = default;
        for (int step = 0; step < 64; step++)
        {
            double halfTurns = (low + high) / 2;
            (double sin, double cos) = double.SinCosPi(halfTurns);
            Vector3D normal = new(double.CopySign(sin, sinPsi), 0, double.CopySign(cos, cosPsi));
            double support = double.Hypot(a * cos, b * sin);
            Vector3D point = new(b * (b / support) * normal.X, 0, a * (a / support) * normal.Z);
            Vector3D center = point + r * normal;
            contact = new(center.Length, point, normal);
            if (Math.Abs(center.X * cosPsi) < Math.Abs(center.Z * sinPsi))
            {
                low = halfTurns;
            }
            else
            {
                high = halfTurns;
            }
        }

        return contact;
    }
}
