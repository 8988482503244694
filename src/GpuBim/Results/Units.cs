namespace GpuBim;

/// <summary>
/// Converts between a scene in SI units and the same scene with 4πε₀ = 1. Lengths keep their numbers and potentials stay in
/// volts, so the unit of charge is 4πε₀ × one length unit × one volt.
/// </summary>
internal static class Units
{
    /// <summary>This is 4πε₀ in F/m, with CODATA's ε₀ of 2022.</summary>
    public const double Coulomb = 4 * Math.PI * 8.8541878188e-12;

    public static Scene ToGaussian(Scene scene) => scene.LengthUnit is LengthUnit unit
        ? new(scene, scene.Bodies.Select(body => body.With(body.Charge / (Coulomb * Meters(unit)), body.Potential)))
        {
            Field = Meters(unit) * scene.Field,
            LengthUnit = null,
        }
        : scene;

    /// <summary>
    /// Converts a solution of the scene that <see cref="ToGaussian"/> returned back to the units of the original scene.
    /// </summary>
    public static Solution Restore(Solution solution, Scene scene)
    {
        if (scene.LengthUnit is not LengthUnit unit)
        {
            return solution with { Scene = scene };
        }

        double meters = Meters(unit);
        double charge = Coulomb * meters;
        double density = charge / (meters * meters);
        return solution with
        {
            Scene = scene,
            Matrices = solution.Matrices is var (phi, c) ? (phi.Scaled(1 / charge), c.Scaled(charge)) : null,
            Charges = [.. scene.Bodies.Zip(solution.Charges, (body, q) => body.Potential is null ? body.Charge : charge * q)],
            PartCharges = [.. solution.PartCharges.Select(parts => parts?.Select(q => charge * q).ToArray())],
            Energy = charge * solution.Energy,
            Forces = Scaled(Coulomb, solution.Forces),
            ForceScale = Coulomb * solution.ForceScale,
            Torques = Scaled(charge, solution.Torques),
            TorqueScale = charge * solution.TorqueScale,
            ChargeScale = charge * solution.ChargeScale,
            DipoleScale = charge * meters * solution.DipoleScale,
            Dipoles = Scaled(charge * meters, solution.Dipoles),
            Polarizability = solution.Polarizability?.Scaled(charge * meters * meters),
            Probes =
            [
                .. solution.Probes.Select(
                    probe => probe with { Field = probe.Field / meters, FieldScale = probe.FieldScale / meters }),
            ],
            SurfaceCharge = new LazyList<SurfacePoint>(() => solution.SurfaceCharge.Select(
                point => point with { Area = meters * meters * point.Area, Density = density * point.Density })),
            Tiler = () => [.. solution.GetSurfaceTiles().Select(tile => tile with { Density = density * tile.Density })],
        };
    }

    public static double Meters(LengthUnit? unit) => unit switch
    {
        LengthUnit.Centimeter => 1e-2,
        LengthUnit.Millimeter => 1e-3,
        LengthUnit.Micrometer => 1e-6,
        LengthUnit.Nanometer => 1e-9,
        _ => 1,
    };

    private static Vector3D[] Scaled(double factor, IReadOnlyList<Vector3D> vectors) => [.. vectors.Select(v => factor * v)];
}
