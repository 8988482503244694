using GpuBim.Numerics;
using GpuBim.Solvers.Charges;

namespace GpuBim.Solvers.Faces;

/// <summary>The charges that a mesh must resolve, and how far a residual can move what follows from them.</summary>
internal static class Demands
{
    /// <summary>Those of Φ, of C, of the scenes and of the polarisability, each against its own energy.</summary>
    public static Demand[] Of(Responses responses)
    {
        IEnumerable<Distribution> charges = responses.Columns.Concat(responses.OfScenes).Distinct();
        if (responses.Matrices is (_, { Size: > 1 } c))
        {
            IEnumerable<int> bodies = Enumerable.Range(0, c.Size);
            charges = charges.Concat(bodies.Select(j => Distribution.Sum(bodies.Select(i => c[i, j]), responses.Columns)));
        }

        return [.. charges.Select(charge => (charge, Energy: Energy(responses, charge))).Select(pair => new Demand(responses.Base.Whole(pair.charge), _ => pair.Energy))];
    }

    /// <summary>The factor by which C magnifies an error of potential, across a narrow gap or beside a much smaller body.</summary>
    public static double Condition(Responses responses) => responses.Matrices is var (phi, c)
        ? Enumerable.Range(0, c.Size).Max(i => phi[i, i] * c[i, i])
        : 1;

    /// <summary>
    /// The factor by which a relative residual can move the results, on the scale of the tolerance. A residual r on a body of size
    /// a moves a charge ra, which the field of the other bodies acts on; between distant bodies that may outweigh the true force.
    /// </summary>
    public static double Leverage(Level level)
    {
        double OfScene(Solution solution, Distribution charge)
        {
            IReadOnlyList<Conductor> bodies = level.Nodes.Scene.Bodies;
            double[] charges = level.Responses.Base.Whole(charge);
            double[] unsigned = [.. bodies.Select((_, body) => charges[level.Nodes.Of(body)].Sum(Math.Abs))];
            (Vector3D[] centers, double[] radii) = ([.. bodies.Select(b => b.Center)], [.. bodies.Select(b => b.Shape.OuterRadius)]);
            double Moved(int i)
            {
                double field = 0;
                for (int j = 0; j < centers.Length; j++)
                {
                    field += i == j ? 0 : unsigned[j] / Math.Max((centers[i] - centers[j]).LengthSquared, radii[j] * radii[j]);
                }

                return radii[i] * radii[i] * field;
            }

            double torque = Discrepancy.PotentialScale(solution) * Enumerable.Range(0, centers.Length).Max(Moved);
            return torque == 0 ? 0 : torque / Math.Max(ErrorEstimate.ForceAllowance * solution.TorqueScale, 1e-12 * torque);
        }

        return level.Solutions.Zip(level.Responses.OfScenes, OfScene).Append(Condition(level.Responses)).Max();
    }

    /// <summary>∬ σσ/r, which is Σ QV less the energy of the charges in the applied field.</summary>
    private static double Energy(Responses responses, Distribution charge)
    {
        Problem problem = responses.Problem;
        double InField(int body) => charge.Totals[body] * problem.AppliedPotential(body, charge.Field)
            - responses.Base.Dipole(charge, body).Dot(problem.FieldOn(body, charge.Field));
        double applied = charge.Field == default ? 0 : Enumerable.Range(0, charge.Totals.Length).Sum(InField);
        return Math.Abs(Dense.Dot(charge.Totals, charge.Potentials) - applied);
    }
}
