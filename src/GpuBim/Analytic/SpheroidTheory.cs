namespace GpuBim.Analytic;

/// <summary>Closed forms for one conducting spheroid, prolate, oblate or spherical, in units where 4πε₀ = 1.</summary>
public static class SpheroidTheory
{
    /// <summary>The capacitance C₀ of the spheroid alone; a sphere's is its radius.</summary>
    public static double Capacitance(Spheroid spheroid) => new Particle(spheroid).Capacitance;

    /// <summary>The polarisability of the spheroid; a sphere's is the cube of its radius.</summary>
    public static Polarizability Polarizability(Spheroid spheroid) => new Particle(spheroid).Polarizability;

    /// <summary>The radius of the sphere with the spheroid's surface area: r² = (b² + a² f(1 − κ²))/2.</summary>
    public static double EqualAreaRadius(Spheroid spheroid)
    {
        ArgumentNullException.ThrowIfNull(spheroid);
        double a = spheroid.A;
        double b = spheroid.B;
        double kappa = spheroid.Kappa;
        return Math.Sqrt((b * b + a * a * ShapeFunctions.At((1 - kappa) * (1 + kappa), kappa * kappa).F) / 2);
    }

    /// <summary>
    /// The total potential and field around a lone body, charged or in a uniform field or both. Inside it they are its own
    /// potential and zero; on its surface the field is the limit from outside, 4πσ along the normal.
    /// </summary>
    /// <param name="body">The body, with its charge.</param>
    /// <param name="point">Where to evaluate.</param>
    /// <param name="uniformField">The applied field, whose potential is zero at the origin; by default none.</param>
    /// <exception cref="InvalidInputException">A coordinate or a component of the field is not finite.</exception>
    public static FieldValue FieldAt(in Particle body, Vector3D point, Vector3D uniformField = default)
    {
        body.RequireShape();
        Require.Finite(uniformField, "a component of the uniform field");
        Vector3D x = Require.Finite(point, "a coordinate of the point") - body.Center;
        if (body.Contains(x))
        {
            return new(body.Charge / body.Capacitance - uniformField.Dot(body.Center), default);
        }

        var exterior = new ExteriorField(body, x);
        Vector3D dipole = body.InducedDipole(uniformField);
        return new(
            body.Charge * exterior.G + dipole.Dot(exterior.N) - uniformField.Dot(point),
            body.Charge * exterior.E - exterior.GradN(dipole) + uniformField);
    }
}
