using GpuBim.Solvers.Equations;

namespace GpuBim.Solvers.Quantities;

/// <summary>
/// Gives a solution the scales that its errors are measured on. Each is the largest quantity of its kind. But symmetry can cancel
/// a quantity to nothing, and no error is small beside that, so a scale is never less than a share of the parts that cancel.
/// </summary>
internal static class Scales
{
    /// <summary>
    /// That share. A quantity that cancels to less than this of its parts is good to the tolerance times this of them.
    /// </summary>
    private const double ShareOfParts = 0.01;

    /// <summary>
    /// The field at a probe counts as vanishing below this share of what a dipole of the largest potential gives there.
    /// </summary>
    private const double VanishingField = 1e-3;

    private const string ForcesCancel = "the forces cancel to under a hundredth of their parts, so their error is relative to "
        + "that hundredth, the force scale; a tighter tolerance resolves smaller ones.";

    public static Solution WithScales(
        this Solution solution,
        Densities densities,
        ChargeState state,
        Loads loads,
        Surroundings[] around)
    {
        (double shieldedDipole, double shieldedForce) = WithoutShielding(solution, around);
        solution = solution with
        {
            PotentialScale = OfPotentials(solution, around),
            ChargeScale = OfCharges(solution, densities, state, around),
            DipoleScale = Math.Max(OfDipoles(solution, densities, state), ShareOfParts * shieldedDipole),
            Probes = WithFieldScales(solution),
        };

        // A grounded body in a field feels no force, but each half of it does.
        double inField = solution.Dipoles.Max(dipole => dipole.Length) * state.Field.Length;
        double held = densities.Problem.HoldsAny ? ShareOfParts * inField / solution.LargestRadius : 0;
        double enclosed = ShareOfParts * Math.Max(PartsOfEnclosedForces(solution.Scene, loads), shieldedForce);
        double forceScale = Math.Max(solution.ForceScale, Math.Max(enclosed, held));
        return solution with
        {
            ForceScale = forceScale,
            TorqueScale = Math.Max(forceScale * solution.LargestRadius, inField),
            Warnings = enclosed > Math.Max(solution.ForceScale, held) ? [ForcesCancel] : [],
        };
    }

    private static double OfPotentials(Solution solution, Surroundings[] around)
    {
        double ofBodies = solution.FollowsFromMatrix
            ? solution.PotentialMatrix.Largest * solution.Charges.Sum(Math.Abs)
            : Math.Max(solution.PotentialScale, ShareOfParts * around.Max(body => body.Potential));
        return solution.Probes.Count == 0 ? ofBodies : Math.Max(ofBodies, Discrepancy.ProbePotentialScale(solution));
    }

    /// <summary>The charge of a held body is C (V − ⟨φ⟩), and that of a part of a union is a sum over its nodes.</summary>
    private static double OfCharges(Solution solution, Densities densities, ChargeState state, Surroundings[] around)
    {
        double scale = solution.ChargeScale;
        foreach (BodyBasis body in densities.Bodies)
        {
            if (solution.Scene.Bodies[body.Body].Potential is double held)
            {
                scale = Math.Max(scale, ShareOfParts * body.Capacitance * (Math.Abs(held) + around[body.Body].Potential));
            }

            if (solution.PartCharges[body.Body] is { } parts)
            {
                scale = Math.Max(scale, Math.Max(parts.Max(Math.Abs), state.Perturbation[body.Range].Sum(Math.Abs) / 2));
            }
        }

        return scale;
    }

    /// <summary>
    /// The largest dipole a³E and force (Q + a²E) E that a body inside another would have, if the fields of the charges around it
    /// did not cancel there.
    /// </summary>
    private static (double Dipole, double Force) WithoutShielding(Solution solution, Surroundings[] around)
    {
        Scene scene = solution.Scene;
        Conductor[] shields = [.. scene.Bodies.Where(body => body.Shape.MayEnclose)];
        double dipole = 0;
        double force = 0;
        foreach ((int i, Conductor body) in scene.Bodies.Index())
        {
            double radius = body.Shape.OuterRadius;
            bool IsAround(Conductor shield) =>
                shield.Shape.OuterRadius > radius && (body.Center - shield.Center).Length < shield.Shape.OuterRadius;
            double field = shields.Any(IsAround) ? around[i].Field : 0;
            dipole = Math.Max(dipole, radius * radius * radius * field);
            force = Math.Max(force, (Math.Abs(solution.Charges[i]) + radius * radius * field) * field);
        }

        return (dipole, force);
    }

    private static double OfDipoles(Solution solution, Densities densities, ChargeState state)
    {
        double scale = solution.Dipoles.Max(dipole => dipole.Length);
        foreach (BodyBasis body in densities.Bodies)
        {
            Shape shape = body.Conductor.Shape;
            scale = Math.Max(scale, ShareOfParts * PartsOfDipole(body, state.Perturbation[body.Range]));
            scale = Math.Max(scale, shape.HasCentredCharge ? 0 : Math.Abs(state.Totals[body.Body]) * shape.OuterRadius);
        }

        return scale;
    }

    /// <summary>About ∮ |σ| |x − c| dS for some charges on the nodes of a body.</summary>
    private static double PartsOfDipole(BodyBasis body, double[] charges) => body.Interior is null
        ? body.Mesh.Total([.. charges.Zip(body.Nodes.ToArray(), (charge, node) => Math.Abs(charge) * node.Arm.Length)])
        : body.Mesh.Unsigned(body.Body, charges) * body.Conductor.Shape.InnerRadius;

    private static Probe[] WithFieldScales(Solution solution)
    {
        double size = solution.LargestRadius;
        double onSurface = solution.Probes.Count == 0 ? 0 : Discrepancy.ProbePotentialScale(solution) / size;
        double Floor(Vector3D point)
        {
            double farthest = solution.Scene.Bodies.Max(body => (point - body.Center).Length + body.Shape.OuterRadius);
            return VanishingField * onSurface * Math.Pow(size / farthest, 3);
        }

        return [.. solution.Probes.Select(
            probe => probe with { FieldScale = Math.Max(probe.Field.Length, Floor(probe.Position)) })];
    }

    /// <summary>
    /// The largest force if its parts did not cancel, among bodies whose bounding balls overlap, as those of a ball in a ring or
    /// a cup do. An ellipsoid encloses nothing.
    /// </summary>
    private static double PartsOfEnclosedForces(Scene scene, Loads loads) => scene.HasOnlyEllipsoids
        ? 0
        : scene.ClosePairs()
            .Where(pair => scene.LeastGap(pair.First, pair.Second) < 0)
            .Select(pair => Math.Min(loads.UnsignedForces[pair.First], loads.UnsignedForces[pair.Second]))
            .DefaultIfEmpty()
            .Max();
}
