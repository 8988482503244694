namespace GpuBim.Analytic;

/// <summary>
/// A placed and charged spheroid or sphere as a plain value. The constants of its shape are computed once: move it with
/// <c>particle with { Center = …, Axis = … }</c>, which allocates nothing.
/// </summary>
public readonly record struct Particle
{
    /// <summary>Places a spheroid or a sphere.</summary>
    /// <param name="shape">Its form.</param>
    /// <param name="center">Its centre; by default the origin.</param>
    /// <param name="axis">Its symmetry axis, of any length; by default z.</param>
    /// <param name="charge">Its total charge, in units where 4πε₀ = 1.</param>
    /// <exception cref="InvalidInputException">A number is not finite, or the axis is zero.</exception>
    public Particle(Spheroid shape, Vector3D center = default, Vector3D? axis = null, double charge = 0)
    {
        ArgumentNullException.ThrowIfNull(shape);
        double kappa = shape.Kappa;
        this = new Particle(shape.A, shape.B, (kappa - 1) * (kappa + 1) / (kappa * kappa))
        {
            Center = center,
            Axis = axis ?? Vector3D.UnitZ,
            Charge = charge,
        };
    }

    /// <summary>t = 1 − b²/a² comes from the caller's own input, since the rounding of b would swamp it near κ = 1.</summary>
    private Particle(double a, double b, double t)
    {
        A = a;
        B = b;
        FocalSquare = a * a * t;
        (double f, double g, double h, double w) = ShapeFunctions.At(t, b * b / (a * a));
        double volume = a * a * a / 3;
        Capacitance = a / f;
        Polarizability = new(volume / g, 2 * volume / h, 2 * volume * w / (g * h));
    }

    /// <summary>Its centre.</summary>
    public Vector3D Center { get; init => field = Require.Finite(value, "a coordinate of the center"); }

    /// <summary>The unit vector p along its symmetry axis; a vector of any length may be given.</summary>
    public Vector3D Axis { get; init => field = Require.Direction(value, "the axis"); }

    /// <summary>Its total charge.</summary>
    public double Charge { get; init => field = Require.Finite(value, "the charge"); }

    /// <summary>The semi-axis along p.</summary>
    internal double A { get; }

    /// <summary>The equatorial radius.</summary>
    internal double B { get; }

    /// <summary>s = a² − b²: positive if the body is prolate, negative if it is oblate.</summary>
    internal double FocalSquare { get; }

    /// <summary>c = √|s|, the half-length of the focal segment or the radius of the focal disc.</summary>
    internal double FocalRadius => Math.Sqrt(Math.Abs(FocalSquare));

    internal bool IsSphere => FocalSquare == 0;

    internal double Capacitance { get; }

    internal Polarizability Polarizability { get; }

    /// <summary>The conductor as a particle, or null unless it is an ellipsoid with at least two equal semi-axes.</summary>
    internal static Particle? From(Conductor body)
    {
        Rotation frame = body.Orientation;
        return body.Shape switch
        {
            Spheroid spheroid => new Particle(spheroid, body.Center, frame.Z, body.Charge),
            Ellipsoid { SemiAxes: var r } when r.X == r.Y => About(frame.Z, r.Z, r.X),
            Ellipsoid { SemiAxes: var r } when r.Y == r.Z => About(frame.X, r.X, r.Y),
            Ellipsoid { SemiAxes: var r } when r.Z == r.X => About(frame.Y, r.Y, r.Z),
            _ => null,
        };

        Particle About(Vector3D axis, double a, double b) =>
            new(a, b, (a - b) * (a + b) / (a * a)) { Center = body.Center, Axis = axis, Charge = body.Charge };
    }

    /// <summary>Refuses <c>default(Particle)</c>, which is what an unfilled array holds.</summary>
    internal void RequireShape()
    {
        if (A == 0)
        {
            throw new InvalidInputException("a particle has no shape; create it with new Particle(shape, center, axis, charge).");
        }
    }

    /// <summary>The dipole α·E that a uniform field induces.</summary>
    internal Vector3D InducedDipole(Vector3D field)
    {
        (double along, Vector3D across) = Split(field);
        return Polarizability.Axial * along * Axis + Polarizability.Transverse * across;
    }

    /// <summary>The torque (α·E) × E = Δα (p·E) p × E of a uniform field on the dipole that it induces.</summary>
    internal Vector3D AligningTorque(Vector3D field) => Polarizability.Anisotropy * Axis.Dot(field) * Axis.Cross(field);

    /// <summary>The component of a vector along the axis, and the rest of it.</summary>
    internal (double Along, Vector3D Across) Split(Vector3D v) => (v.Dot(Axis), v - v.Dot(Axis) * Axis);

    /// <summary>
    /// Whether a point, measured from the centre, is inside by more than the rounding of a point on the surface.
    /// </summary>
    internal bool Contains(Vector3D x)
    {
        (double z, Vector3D radial) = Split(x);
        return double.Hypot(z / A, radial.Length / B) < 1 - 2e-15 * (Center.Length + Math.Max(A, B)) / Math.Min(A, B);
    }

    /// <summary>How far a point, measured from the centre, is from the focal segment or disc.</summary>
    internal double FocalDistance(Vector3D x)
    {
        (double z, Vector3D radial) = Split(x);
        double within = FocalSquare > 0 ? Math.Abs(z) : radial.Length;
        double normal = FocalSquare > 0 ? radial.Length : z;
        return double.Hypot(Math.Max(within - FocalRadius, 0), normal);
    }
}
