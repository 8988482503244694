using GpuBim.Discretization;
using GpuBim.Solvers.Equations;

namespace GpuBim.Solvers.Quantities;

/// <summary>
/// The force and the torque on each body by Coulomb's law: F = ∮ σE dS and T = ∮ σ (x − c) × E dS, where E is the field of all
/// but the body's own charge. Unlike Maxwell's stress, that stays finite at an edge and does not cancel on a distant body.
/// </summary>
internal sealed class Loads
{
    /// <summary>Integrates the loads in one scene.</summary>
    /// <param name="densities">The solution.</param>
    /// <param name="state">Its charges in the scene.</param>
    /// <param name="fields">The field at each node from the other bodies and from the ground plane.</param>
    public Loads(Densities densities, ChargeState state, Vector3D[] fields)
    {
        Mesh mesh = densities.Mesh;
        double[] charges = densities.Whole(state);
        var sums = new Load[mesh.Bodies];
        UnsignedForces = new double[mesh.Bodies];
        foreach ((int index, Element element) in mesh.Elements.Index())
        {
            Load load = default;
            for (int k = mesh.FirstNodes[index]; k < mesh.FirstNodes[index + 1]; k++)
            {
                Vector3D force = charges[k] * fields[k];
                load += new Load(force, mesh[k].Arm.Cross(force));
            }

            sums[element.Body] += load;
            UnsignedForces[element.Body] += mesh.Mirrors.Images * load.Force.Length;
        }

        Vector3D[] mutual = Array.ConvertAll(sums, sum => mesh.WithImages(sum.Force));
        Vector3D[] dipoles = densities.Dipoles(state);
        Vector3D Torque(Conductor body, int i) =>
            body.Placed.WithoutSpin(mesh.TorqueWithImages(sums[i].Torque) + dipoles[i].Cross(state.Field));
        Forces = [.. mutual.Zip(state.Totals, (force, charge) => force + charge * state.Field)];
        Torques = [.. mesh.Scene.Bodies.Select(Torque)];

        // The ground plane takes up any force along its normal.
        Vector3D total = mutual.Aggregate((a, b) => a + b);
        Imbalance = (mesh.Scene.GroundPlane is null ? total : total with { Z = 0 }) / Math.Sqrt(Math.Max(mesh.Bodies - 1, 1));
    }

    public Vector3D[] Forces { get; }

    public Vector3D[] Torques { get; }

    /// <summary>For each body, the sum of the magnitudes of the forces on its elements.</summary>
    public double[] UnsignedForces { get; }

    /// <summary>
    /// The error of one force, as the sum of all that the bodies exert on each other shows it. Errors add in squares, and of two
    /// bodies one may have it all.
    /// </summary>
    public Vector3D Imbalance { get; }
}
