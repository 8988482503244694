namespace GpuBim.Analytic;

/// <summary>
/// The size of what the second reflection leaves out: the quadrupoles that the charges induce, O(R⁻⁶) in Φ, and the coupling
/// between the induced dipoles, O(R⁻⁷), which leads where two bodies are much nearer to each other than to the charges.
/// Fields are taken at the centres and magnitudes are added, so that no chance cancellation hides a term.
/// </summary>
internal static class NeglectedTerms
{
    /// <summary>The estimate on the solution's scales, from the polarising fields: e_kj as entry [j][k], and ē_k.</summary>
    public static ErrorEstimate Estimate(Solution solution, Particle[] bodies, Vector3D[][] fields, Vector3D[] totalFields)
    {
        int count = bodies.Length;
        double[] phi = new double[count];
        double[] force = new double[count];
        double[] torque = new double[count];
        for (int k = 0; k < count; k++)
        {
            Particle body = bodies[k];
            Neighbor[] neighbors = [.. Enumerable.Range(0, count)
                .Where(j => j != k)
                .Select(j => Neighbor.Of(body, bodies, j, totalFields[j]))];
            Vector3D beta = QuadrupolePolarizability(body);
            Vector3D gradient = neighbors.Aggregate(default(Vector3D), (sum, n) => sum + n.Charge * n.Gradient);
            double dipole = body.InducedDipole(totalFields[k]).Length;
            double feedback = neighbors.Sum(n => n.Feedback);

            // The quadrupole's energy is −½ Σ β_m Γ_m², and turning the body mixes each order m with the next.
            torque[k] = Math.Sqrt(3) * Math.Abs(beta.X - beta.Y) * gradient.X * gradient.Y
                + Math.Abs(beta.Y - beta.Z) * gradient.Y * gradient.Z
                + Math.Abs(body.Polarizability.Anisotropy) * totalFields[k].Length * neighbors.Sum(n => n.DipoleField);
            foreach (Neighbor neighbor in neighbors)
            {
                int j = neighbor.Index;
                Vector3D quadrupole = beta.Times(neighbor.Gradient), e = fields[j][k];
                phi[j] += quadrupole.Dot(neighbor.Gradient) + body.InducedDipole(e).Dot(e) * (feedback - neighbor.Feedback);

                // Each energy over the distance, times its power of the distance; the dipole coupling is met from both ends.
                double pull = (3 * neighbor.Charge * quadrupole.Dot(gradient) + 3.5 * dipole * neighbor.DipoleField)
                    / neighbor.Distance;
                force[k] += pull;
                force[j] += pull;
            }
        }

        return new(
            phi.Max() / solution.PotentialMatrix.Largest,
            solution.OnForceScale(force.Max() * Vector3D.UnitX, torque.Max() * Vector3D.UnitX));
    }

    /// <summary>
    /// β_m for m = 0, 1, 2 about the axis, all r⁵ for a sphere: a⁵/β_m = 5 ∫₀¹ x⁴ dx/((1 − t x²) L_m²), where L_m is the Lamé
    /// function 1 − t x²/3, √(1 − t x²) or 1 − t x². The closed forms cancel near t = 0, where the sphere's value will do.
    /// </summary>
    private static Vector3D QuadrupolePolarizability(in Particle body)
    {
        double t = body.FocalSquare / (body.A * body.A);
        double oneMinusT = body.B * body.B / (body.A * body.A);
        (_, double g, double h, double w) = ShapeFunctions.At(t, oneMinusT);
        Vector3D integrals = Math.Abs(t) < 1e-5
            ? new(0.2, 0.2, 0.2)
            : new Vector3D(2.25 * (g - 1 / (3 - t)), w, (1 / (oneMinusT * oneMinusT) - 1.5 * h) / 4) / t;
        return Math.Pow(body.A, 5) / 5 * new Vector3D(1, 1, 1).Over(integrals);
    }

    /// <summary>Another body, as felt at the centre of the one that it polarises.</summary>
    /// <param name="Index">Which body it is.</param>
    /// <param name="Charge">The magnitude of its charge.</param>
    /// <param name="Distance">The distance to its focal set, over which its fields change.</param>
    /// <param name="Gradient">|Γ_m|, the parts m = 0, 1, 2 of ∇E of a unit charge on it; Σ Γ_m² = R⁻⁶ far away.</param>
    /// <param name="DipoleField">The strength of the field of its induced dipole.</param>
    /// <param name="Feedback">The most that its dipole adds to a field that polarises both, as a fraction of that field.</param>
    private readonly record struct Neighbor(
        int Index, double Charge, double Distance, Vector3D Gradient, double DipoleField, double Feedback)
    {
        public static Neighbor Of(in Particle body, Particle[] bodies, int index, Vector3D polarizingField)
        {
            Particle other = bodies[index];
            Vector3D x = body.Center - other.Center, e1 = body.Axis.Perpendicular();
            var exterior = new ExteriorField(other, x);
            (double axial, Vector3D shear) = body.Split(exterior.GradE(body.Axis));
            Vector3D transverse = body.Split(exterior.GradE(e1)).Across + axial / 2 * e1;
            double alpha = Math.Max(other.Polarizability.Axial, other.Polarizability.Transverse);
            return new(
                index,
                Math.Abs(other.Charge),
                other.FocalDistance(x),
                new(Math.Abs(axial) / 2, shear.Length / Math.Sqrt(3), transverse.Length / Math.Sqrt(3)),
                exterior.GradN(other.InducedDipole(polarizingField)).Length,
                2 * alpha / Math.Pow(x.Length, 3));
        }
    }
}
