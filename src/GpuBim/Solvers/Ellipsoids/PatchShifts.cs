using GpuBim.Discretization;
using GpuBim.Numerics;
using GpuBim.Operators;
using GpuBim.Solvers.Charges;

namespace GpuBim.Solvers.Ellipsoids;

/// <summary>
/// The error that may hide behind two levels of the adjoint equation that agree by luck: the changes on single patches, added
/// without their signs, and the part of the charge that the finer level does not resolve.
/// </summary>
internal static class PatchShifts
{
    /// <summary>The share of the patches' separate changes that counts as error.</summary>
    private const double Uncancelled = 0.1;

    /// <summary>The share of the unresolved charge that counts as having moved.</summary>
    private const double RoughShare = 0.3;

    /// <summary>The stress is quadratic in the density, and peaks where that is least resolved.</summary>
    private const double RoughLoad = 3;

    /// <summary>That error in each scene.</summary>
    public static Func<int, ErrorEstimate> Between(Level coarser, Level finer, LoneCharges lone)
    {
        Responses responses = finer.Responses;
        double Shift(Func<Responses, Distribution> of) => Uncancelled * WorstShift(of(coarser.Responses), of(responses), lone);
        double? ofMatrix = responses.Matrices is var (phi, _)
            ? Enumerable.Range(0, phi.Size).Max(column => Shift(level => level.Columns[column])) / phi.Largest
            : null;
        double OfScene(int scene) =>
            Discrepancy.Share(Shift(level => level.OfScenes[scene]), Discrepancy.PotentialScale(finer.Solutions[scene]));
        return scene => new(ofMatrix ?? OfScene(scene), Uncancelled * WorstLoad(coarser, finer, scene));
    }

    /// <summary>
    /// The largest change in a potential, if the charge that has moved between patches had all moved the worst way.
    /// </summary>
    private static double WorstShift(Distribution coarser, Distribution finer, LoneCharges lone)
    {
        NodeSet nodes = lone.Nodes;
        double Charge(Distribution charge, int patch)
        {
            int perPatch = charge.Departure.Length / nodes.Patches;
            return Dense.Sum(charge.Departure.AsSpan(patch * perPatch, perPatch));
        }

        double Moved(double roughness, int patch) =>
            Math.Abs(Charge(finer, patch) - Charge(coarser, patch)) + RoughShare * roughness * Math.Abs(Charge(finer, patch));
        double[] moved = [.. nodes.Roughness(finer.Departure).Select(Moved)];
        double Shift(double[] g)
        {
            double[] weighted = Dense.Times(g, lone.Charges);
            double[] means = [.. finer.Totals.Select((_, body) => lone.Total(weighted, body))];
            double Lever(int patch) => Math.Abs(g[patch * nodes.PerPatch + nodes.PerPatch / 2] - means[nodes.BodyOf(patch)]);
            return moved.Select((charge, patch) => charge * Lever(patch)).Sum();
        }

        return nodes.Mirrors.Images * lone.Potentials.Max(Shift);
    }

    private static double WorstLoad(Level coarser, Level finer, int scene)
    {
        (Solution solution, NodeSet nodes) = (finer.Solutions[scene], finer.Nodes);
        double Size(Load load) => solution.OnForceScale(load.Force, load.Torque);
        double[] roughness = nodes.Roughness(finer.Responses.OfScenes[scene].Departure);
        double Shift(Load load, int k) => Size(load - coarser.PatchLoads[scene][k]) + RoughLoad * roughness[k] * Size(load);
        double[] moved = [.. finer.PatchLoads[scene].Select(Shift)];
        return nodes.Mirrors.Images * Enumerable.Range(0, solution.Forces.Count).Max(body => moved[nodes.PatchesOf(body)].Sum());
    }
}
