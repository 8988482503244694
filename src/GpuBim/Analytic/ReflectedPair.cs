namespace GpuBim.Analytic;

/// <summary>The first or second reflection between a spheroid and a sphere at one place, for any charges.</summary>
internal readonly struct ReflectedPair
{
    private readonly Particle spheroid;

    /// <summary>Per unit charge on the other body: the field that polarises the spheroid, and the dipole on each.</summary>
    private readonly Vector3D e1, d1, d2;

    public ReflectedPair(in Particle spheroid, in Particle sphere, bool polarized)
    {
        this.spheroid = spheroid;
        Exterior = new(spheroid, sphere.Center - spheroid.Center);
        e1 = polarized ? -Exterior.N : default;
        Vector3D e2 = polarized ? Exterior.E : default;
        d1 = spheroid.InducedDipole(e1);
        d2 = sphere.Polarizability.Axial * e2;
        Phi11 = 1 / spheroid.Capacitance - d2.Dot(e2);
        Phi22 = 1 / sphere.Capacitance - d1.Dot(e1);
    }

    /// <summary>The spheroid's fields at the sphere's centre.</summary>
    public ExteriorField Exterior { get; }

    public double Phi11 { get; }

    public double Phi12 => Exterior.G;

    public double Phi22 { get; }

    /// <summary>The force on the sphere and the torque on the spheroid.</summary>
    public (Vector3D Force, Vector3D Torque) Load(double q1, double q2)
    {
        (Vector3D force, Vector3D torque) = Exterior.Load(q1, q2 * d1, q2, q1 * d2);
        return (-force, torque + spheroid.AligningTorque(q2 * e1));
    }
}
