using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Operators;

namespace GpuBim.Solvers.Surface;

/// <summary>
/// The load on each patch: Maxwell's stress on a body that is near another, and Coulomb's law on one that is not. The choice
/// is kept as the order rises, so that the loads on single patches can be compared.
/// </summary>
internal sealed class SurfaceLoads(bool[] nearAnother, Job job)
{
    /// <summary>The loads at one resolution, as a function of the scene that has the charges.</summary>
    public Func<Scene, Load[]> At(Nodes nodes, UnitCharges charges, double accuracy)
    {
        ILookup<bool, int> patches = Enumerable.Range(0, nodes.Patches).ToLookup(patch => nearAnother[nodes.BodyOf(patch)]);
        StressIntegral? stress = patches.Contains(true) ? new(nodes, [.. patches[true]], accuracy, job) : null;
        return scene =>
        {
            Load[] loads = ByCoulomb(scene, nodes, charges, [.. patches[false]]);
            stress?.AddTo(loads, scene, charges.Departure(scene));
            return loads;
        };
    }

    private Load[] ByCoulomb(Scene scene, Nodes nodes, UnitCharges charges, int[] patches)
    {
        var loads = new Load[nodes.Patches];
        if (patches.Length > 0)
        {
            CoulombIntegral.AddTo(loads, patches, nodes, charges.Charges(scene), job);
            bool IsChargedAndApart(int body) => !nearAnother[body] && scene.Bodies[body].Charge != 0;
            foreach (int body in Enumerable.Range(0, nearAnother.Length).Where(IsChargedAndApart))
            {
                Recentre(loads.AsSpan(nodes.PatchesOf(body)), charges.Lone, body);
            }
        }

        return loads;
    }

    /// <summary>
    /// The lone charge is centred on its body. The nodes miss that centre slightly, which would swamp a distant torque.
    /// </summary>
    private static void Recentre(Span<Load> loads, LoneCharges lone, int body)
    {
        NodeSet nodes = lone.Nodes;
        (int first, int count) = nodes.Of(body).GetOffsetAndLength(nodes.Count);
        Vector3D sum = Enumerable.Range(first, count)
            .Aggregate(default(Vector3D), (total, k) => total + lone.Charges[k] * nodes[k].Arm);
        Vector3D miss = nodes.Mirrors.Images * nodes.Mirrors.Project(sum);
        foreach (ref Load load in loads)
        {
            load = load with { Torque = load.Torque - miss.Cross(load.Force) };
        }
    }
}
