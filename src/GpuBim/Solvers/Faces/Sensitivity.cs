using GpuBim.Discretization;
using GpuBim.Discretization.Faces;
using GpuBim.Solvers.Charges;

namespace GpuBim.Solvers.Faces;

/// <summary>How far an error of potential on the surfaces can move the results.</summary>
internal static class Sensitivity
{
    /// <summary>The factor by which C magnifies an error of potential, as it does across a wide, narrow gap.</summary>
    public static double Condition(Responses responses)
    {
        if (responses.Matrices is var (phi, c))
        {
            return Enumerable.Range(0, c.Size).Max(i => phi[i, i] * c[i, i]);
        }

        // Without the matrices: how much more charge a body holds than the largest potential would put on it alone.
        IReadOnlyList<Conductor> bodies = responses.Nodes.Scene.Bodies;
        double OfScene(Distribution charge) =>
            charge.Potentials.Max(Math.Abs) is > 0 and double potential && charge.Field == default
                ? bodies.Select((body, i) => Math.Abs(charge.Totals[i]) / (potential * body.Shape.OuterRadius)).Max()
                : 1;
        return responses.OfScenes.Select(OfScene).Append(1).Max();
    }

    /// <summary>
    /// The factor by which probes magnify it, on the scale of the tolerance: an error r that changes across a patch of width w is
    /// a field r/w there.
    /// </summary>
    public static double AtProbes(FaceMesh mesh, ProbeSites probes)
    {
        if (probes.Outside.Length == 0)
        {
            return 1;
        }

        double OfPatch(FacePatch patch)
        {
            (double u, double v) = (patch.Part.Length(Parameter.U), patch.Part.Length(Parameter.V));
            bool isProbed = probes.Within(patch.Anchor.Base + patch.Anchor.Shift, Math.Max(u, v)).Count > 0;
            return isProbed ? 3 * mesh.Scene.Bodies[patch.Body].Shape.OuterRadius / Math.Min(u, v) : 0;
        }

        return Math.Max(1, mesh.Patches.Cast<FacePatch>().Max(OfPatch) / ErrorEstimate.ForceAllowance);
    }

    /// <summary>The factor by which a relative residual can move any result, on the scale of the tolerance.</summary>
    public static double Leverage(Level level) =>
        level.Solutions.Select((_, scene) => OnLoads(level, scene)).Append(Condition(level.Responses)).Max();

    /// <summary>
    /// A residual r gives a body of size a the dipole ra², on which the field of the other bodies acts. Between distant bodies
    /// that may outweigh the true load.
    /// </summary>
    private static double OnLoads(Level level, int scene)
    {
        (Solution solution, IReadOnlyList<Conductor> bodies) = (level.Solutions[scene], level.Nodes.Scene.Bodies);
        double[] charges = level.Responses.Base.Whole(level.Responses.OfScenes[scene]);
        double[] unsigned = [.. bodies.Select((_, body) => charges[level.Nodes.Of(body)].Sum(Math.Abs))];
        Vector3D[] centers = [.. bodies.Select(body => body.Center)];
        double[] squares = [.. bodies.Select(body => Math.Pow(body.Shape.OuterRadius, 2))];
        double TorqueOn(int i)
        {
            double field = 0;
            for (int j = 0; j < centers.Length; j++)
            {
                double square = Math.Max((centers[i] - centers[j]).LengthSquared, Math.Max(squares[i], squares[j]));
                field += i == j ? 0 : unsigned[j] / square;
            }

            return squares[i] * field;
        }

        double torque = Discrepancy.PotentialScale(solution) * Enumerable.Range(0, centers.Length).Max(TorqueOn);
        return torque == 0 ? 0 : torque / Math.Max(ErrorEstimate.ForceAllowance * solution.TorqueScale, 1e-12 * torque);
    }
}
