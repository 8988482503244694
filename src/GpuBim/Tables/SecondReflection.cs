using GpuBim.Analytic;

namespace GpuBim.Tables;

/// <summary>
/// The second reflection of <see cref="PairReflections"/> at one place, for charges that are known only after its potential
/// matrix P is.
/// </summary>
internal readonly struct SecondReflection
{
    private readonly Particle spheroid;
    private readonly ExteriorField exterior;

    /// <summary>The dipole on each body per unit charge on the other.</summary>
    private readonly Vector3D d1, d2;

    public SecondReflection(in Particle spheroid, in Particle sphere)
    {
        (this.spheroid, exterior) = (spheroid, new(spheroid, sphere.Center - spheroid.Center));
        (Vector3D n, Vector3D e) = (exterior.N, exterior.E);
        (d1, d2) = (spheroid.InducedDipole(-n), sphere.Polarizability.Axial * e);
        (P11, P22) = (1 / spheroid.Capacitance - d2.Dot(e), 1 / sphere.Capacitance + d1.Dot(n));

        var mutual = new Graded(exterior.G, -spheroid.A * e);
        (FromSpheroid, FromSphere) = (spheroid.Capacitance * mutual, sphere.Capacitance * mutual);
    }

    public double P11 { get; }

    public double P12 => exterior.G;

    public double P22 { get; }

    /// <summary>The potential that the lone spheroid, at potential 1, gives the sphere. Its gradient is in units of a.</summary>
    public Graded FromSpheroid { get; }

    /// <summary>Likewise the potential that the lone sphere gives the spheroid.</summary>
    public Graded FromSphere { get; }

    /// <summary>The force on the sphere and the torque on the spheroid.</summary>
    public (Vector3D Force, Vector3D Torque) Load(double q1, double q2)
    {
        (Vector3D force, Vector3D torque) = exterior.Load(q1, q2 * d1, q2, q1 * d2);
        return (-force, torque + spheroid.AligningTorque(q2 * exterior.N));
    }
}
