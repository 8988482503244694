using GpuBim.Analytic;

namespace GpuBim.Tables;

/// <summary>The second reflection at one place, with the mutual potentials that a table's series is scaled by.</summary>
internal readonly struct SecondReflection
{
    public SecondReflection(in Particle spheroid, in Particle sphere)
    {
        Pair = new(spheroid, sphere, polarized: true);
        var mutual = new Graded(Pair.Exterior.G, -spheroid.A * Pair.Exterior.E);
        FromSpheroid = spheroid.Capacitance * mutual;
        FromSphere = sphere.Capacitance * mutual;
    }

    public ReflectedPair Pair { get; }

    /// <summary>The potential that the lone spheroid, at potential 1, gives the sphere. Its gradient is in units of a.</summary>
    public Graded FromSpheroid { get; }

    /// <summary>Likewise the potential that the lone sphere gives the spheroid.</summary>
    public Graded FromSphere { get; }
}
