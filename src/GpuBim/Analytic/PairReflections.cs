namespace GpuBim.Analytic;

/// <summary>
/// The reflections between a spheroid and a sphere, or two spheres, in closed form. They allocate nothing, so a particle
/// simulation can call them for every pair at every step; check <see cref="PairInteraction.TooClose"/>.
/// </summary>
public static class PairReflections
{
    /// <summary>The first reflection: each body keeps the charge distribution that it has alone. Φ is off by O(R⁻⁴).</summary>
    /// <param name="spheroid">A prolate, oblate or spherical body.</param>
    /// <param name="sphere">A spherical body.</param>
    /// <exception cref="InvalidInputException">The second body is not a sphere, or its centre is inside the first.</exception>
    public static PairInteraction First(in Particle spheroid, in Particle sphere) => Reflect(spheroid, sphere, polarized: false);

    /// <summary>
    /// The second reflection: the first, and the dipole that each body induces in the other. Φ is off by O(R⁻⁶).
    /// </summary>
    /// <inheritdoc cref="First"/>
    public static PairInteraction Second(in Particle spheroid, in Particle sphere) => Reflect(spheroid, sphere, polarized: true);

    private static PairInteraction Reflect(in Particle spheroid, in Particle sphere, bool polarized)
    {
        Vector3D x = Separation(spheroid, sphere);
        var pair = new ReflectedPair(spheroid, sphere, polarized);
        double q1 = spheroid.Charge;
        double q2 = sphere.Charge;
        (Vector3D force, Vector3D torque) = pair.Load(q1, q2);
        return new(
            pair.Phi11,
            pair.Phi12,
            pair.Phi22,
            (q1 * q1 * pair.Phi11 + q2 * q2 * pair.Phi22) / 2 + q1 * q2 * pair.Phi12,
            force,
            torque,
            Math.Max(pair.Exterior.Closeness, sphere.A / spheroid.FocalDistance(x)));
    }

    private static Vector3D Separation(in Particle spheroid, in Particle sphere)
    {
        spheroid.RequireShape();
        sphere.RequireShape();
        if (!sphere.IsSphere)
        {
            throw new InvalidInputException(
                "the second particle is not a sphere; pass the sphere second, or solve a Scene for two spheroids.");
        }

        Vector3D x = sphere.Center - spheroid.Center;
        return spheroid.Contains(x)
            ? throw InvalidInputException.Because($"the sphere's centre {sphere.Center} is inside the spheroid; move them apart.")
            : x;
    }
}
