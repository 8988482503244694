using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Operators;
using GpuBim.Solvers.Charges;

namespace GpuBim.Solvers.Ellipsoids;

/// <summary>
/// The load on each patch: Maxwell's stress on a body that is near another, and Coulomb's law on one that is not, where the
/// stress would cancel. The choice is kept as the order rises, so that the loads on single patches can be compared.
/// </summary>
internal sealed class EllipsoidLoads(bool[] nearAnother, Job job)
{
    /// <summary>The loads of each scene at one resolution.</summary>
    public Load[][] At(Nodes nodes, Responses responses, double accuracy)
    {
        bool IsApart(int body) => !nearAnother[body];
        var field = new ChargeField(nodes, Array.ConvertAll(responses.OfScenes, responses.Base.Whole), accuracy, job);
        Load[][] loads = field.Loads(IsApart);
        int[] stressed = [.. Enumerable.Range(0, nodes.Patches).Where(patch => nearAnother[nodes.BodyOf(patch)])];
        StressIntegral? stress = stressed.Length > 0 ? new(nodes, stressed, accuracy, job) : null;
        foreach ((Load[] onPatches, Distribution charge) in loads.Zip(responses.OfScenes))
        {
            foreach (int body in Enumerable.Range(0, nearAnother.Length).Where(body => IsApart(body) && charge.Totals[body] != 0))
            {
                Recentre(onPatches.AsSpan(nodes.PatchesOf(body)), nodes.Moment(responses.Base.Charges, body));
            }

            stress?.AddTo(onPatches, charge.Totals, charge.Departure);
        }

        return responses.WithAppliedField(loads, IsApart);
    }

    /// <summary>
    /// The lone charge is centred on its body. The nodes miss that centre slightly, which would swamp a distant torque.
    /// </summary>
    private static void Recentre(Span<Load> loads, Vector3D miss)
    {
        foreach (ref Load load in loads)
        {
            load = load with { Torque = load.Torque - miss.Cross(load.Force) };
        }
    }
}
