using GpuBim.Discretization;
using GpuBim.Numerics;
using GpuBim.Solvers.Charges;

namespace GpuBim.Solvers.Faces;

/// <summary>A set of charges that the mesh must resolve.</summary>
/// <param name="Charges">The charge of each node.</param>
/// <param name="Energy">∬ σσ/r, against which the energy of its error counts.</param>
/// <param name="Exposure">Or else, for each patch, the error at a probe, over the tolerance's scale, from a unit of tail.</param>
internal sealed record Demand(double[] Charges, double Energy, double[]? Exposure = null)
{
    /// <summary>Those of Φ, of C, of the polarisability and of the scenes.</summary>
    public static Demand[] Of(Responses responses, Nodes nodes)
    {
        IEnumerable<Distribution> others = responses.Columns.Except(responses.OfScenes);
        if (responses.Matrices is (_, { Size: > 1 } c))
        {
            IEnumerable<int> bodies = Enumerable.Range(0, c.Size);
            others = others.Concat(bodies.Select(j => Distribution.Sum(bodies.Select(i => c[i, j]), responses.Columns)));
        }

        Demand Plain(Distribution charge) => new(responses.Base.Whole(charge), SelfEnergy(responses, charge));
        Demand AtProbes(Distribution charge) => Plain(charge) with { Exposure = Exposures(responses.Problem, nodes, charge) };
        IEnumerable<Distribution> probed = responses.Problem.Probes.Outside.Length > 0 ? responses.OfScenes : [];
        return [.. others.Concat(responses.OfScenes).Select(Plain), .. probed.Select(AtProbes)];
    }

    /// <summary>The error that a tail on a patch stands for, given its energy.</summary>
    public double Error(int patch, double[] tail, double energy) =>
        Exposure is null ? Discrepancy.Share(energy, Energy) : Exposure[patch] * tail.Sum(Math.Abs);

    /// <summary>Σ QV, less the energy of the charges in the applied field.</summary>
    private static double SelfEnergy(Responses responses, Distribution charge) =>
        Math.Abs(Dense.Dot(charge.Totals, charge.Potentials) - responses.EnergyInField(charge, charge.Totals.Length));

    /// <summary>
    /// On a patch, a tail of density σ has the field 2πσ. It falls off like that of a multipole of the tail's degree, so only the
    /// probes within a few radii count.
    /// </summary>
    private static double[]? Exposures(Problem problem, Nodes nodes, Distribution charge)
    {
        Vector3D[] probes = problem.Probes.Outside;
        double size = nodes.Scene.Bodies.Max(body => body.Shape.OuterRadius);
        double allowed = ErrorEstimate.ForceAllowance * Math.Max(charge.Potentials.Max(Math.Abs) / size, charge.Field.Length);
        if (allowed == 0)
        {
            return null;
        }

        double Exposure(int index)
        {
            Node[] own = [.. nodes.OnPatch(index).Select(k => nodes[k])];
            (_, Vector3D center, Vector3D middle) = nodes.Mesh.Patches[index].Anchor;
            double radius = own.Max(node => (node.Arm - middle).Length), area = own.Sum(node => node.Area);
            double Distance(int probe) => own.Min(node => (probes[probe] - center - node.Arm).Length);
            double nearest = problem.Probes.Within(center + middle, 3 * radius).Select(Distance).Append(3 * radius).Min();
            double beyond = Math.Max(0, nearest / radius - 1.0 / nodes.Order);
            return nearest >= 3 * radius
                ? 0
                : 2 * Math.PI / (area + nearest * nearest) * Math.Exp(-nodes.Order * Math.Asinh(2 * beyond)) / allowed;
        }

        return [.. Enumerable.Range(0, nodes.Patches).Select(Exposure)];
    }
}
