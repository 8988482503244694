using GpuBim.Solvers.Equations;

namespace GpuBim.Solvers.Quantities;

/// <summary>
/// Rough sizes of what acts on one body, from the charges and the dipoles of the others taken without their signs.
/// </summary>
/// <param name="Potential">What the parts of its potential add up to if none cancels another.</param>
/// <param name="Field">The same for the field that it is in.</param>
/// <param name="NearPotential">The change of that potential over the few radii in which a source has near weights.</param>
/// <param name="Coupling">The share of an error of potential on the other bodies that reaches it through their dipoles.</param>
internal readonly record struct Surroundings(double Potential, double Field, double NearPotential, double Coupling)
{
    /// <summary>A body's elements are near a target out to about this many of its outer radii.</summary>
    private const double NearRadii = 3;

    /// <summary>The surroundings of each body in one scene.</summary>
    public static Surroundings[] Of(Densities densities, ChargeState state, Formulation formulation)
    {
        int bodies = densities.Bodies.Length;
        IReadOnlyList<Conductor> space = densities.Problem.Scene.InFreeSpace.Bodies;
        Vector3D[] centers = [.. space.Select(body => body.Center)];
        double[] radii = [.. space.Select(body => body.Shape.OuterRadius)];
        double[] dipoles = Array.ConvertAll(densities.Dipoles(state), dipole => dipole.Length);
        return Array.ConvertAll(densities.Bodies, body =>
        {
            int i = body.Body;
            double potential = OwnPotential(densities, state, body, formulation);
            double field = state.Field.Length;
            double near = 0;
            double coupling = 0;
            for (int j = 0; j < centers.Length; j++)
            {
                double inverse = i == j ? 0 : 1 / Math.Max((centers[i] - centers[j]).Length, Math.Max(radii[i], radii[j]));
                double ofOther = (Math.Abs(state.Totals[j % bodies]) + dipoles[j % bodies] * inverse) * inverse;
                potential += ofOther;
                field += ofOther * inverse;
                near += ofOther * Math.Min(1, NearRadii * radii[j] * inverse);
                coupling += radii[j] * radii[j] * inverse * inverse;
            }

            return new Surroundings(potential, field, near, formulation.IsStronglyCoupled(i) ? 1 : Math.Min(coupling, 1));
        });
    }

    /// <summary>The parts of a body's potential that come from its own charge and from the applied field.</summary>
    private static double OwnPotential(Densities densities, ChargeState state, BodyBasis body, Formulation formulation)
    {
        Shape shape = body.Conductor.Shape;
        double parts = Math.Abs(state.Totals[body.Body]) / body.Capacitance
            + Math.Abs(densities.Problem.AppliedPotential(state.Field, body.Conductor.Center));
        if (!shape.HasCentredCharge || formulation.IsStronglyCoupled(body.Body))
        {
            parts += densities.Mesh.Unsigned(body.Body, state.Perturbation[body.Range]) / body.Capacitance;
        }

        return parts;
    }
}
