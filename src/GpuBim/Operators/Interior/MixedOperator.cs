using GpuBim.Devices;
using GpuBim.Discretization.Interior;
using GpuBim.Numerics;

namespace GpuBim.Operators.Interior;

/// <summary>
/// A layer operator on a mesh with interior charges. Patches act on patches through their own operator, and a body with interior
/// charges acts on itself through its energy matrix. All other pairs are point sums.
/// </summary>
/// <param name="mesh">The mesh.</param>
/// <param name="ofPatches">The operator among its patches, or null if none of them is a target.</param>
/// <param name="sums">The point sums.</param>
/// <param name="interiorTargets">The bodies with interior charges that are targets.</param>
/// <param name="job">Where it runs.</param>
internal sealed class MixedOperator(MixedMesh mesh, LayerOperator? ofPatches, PointSum[] sums, int[] interiorTargets, Job job)
    : LayerOperator
{
    public override LayerMap Whole => (charges, isRough) =>
    {
        double[][] values = BetweenBodies(ofPatches?.Whole, charges, isRough);
        job.Device.Workers.For(interiorTargets.Length, k => AddOwn(interiorTargets[k], charges, values), job.Cancellation);
        return values;
    };

    public override LayerMap FromOthers => (charges, isRough) => BetweenBodies(ofPatches?.FromOthers, charges, isRough);

    public override LayerMap Alone(int body) => mesh.InteriorOf(body) is InteriorBasis basis
        ? (charges, _) => [.. charges.Select(column => basis.OwnPotential(column))]
        : ofPatches!.Alone(body);

    public override ClusterRows Among(int[][] clusters, bool withGround, DeviceScope memory) =>
        ofPatches!.Among(clusters, withGround, memory);

    private void AddOwn(int body, IReadOnlyList<double[]> charges, double[][] values)
    {
        Range nodes = mesh.NodesOf(body);
        foreach ((double[] column, double[] sum) in charges.Zip(values))
        {
            Dense.AddScaled(sum.AsSpan(nodes), 1, mesh.InteriorOf(body)!.OwnPotential(column.AsSpan(nodes)));
        }
    }

    /// <summary>The point sums, and some part of the operator among the patches.</summary>
    private double[][] BetweenBodies(LayerMap? amongPatches, IReadOnlyList<double[]> charges, bool isRough)
    {
        double[][] values = [.. charges.Select(column => new double[column.Length])];
        double[][] onPatches = amongPatches?.Invoke([.. charges.Select(mesh.OnPatches)], isRough) ?? [];
        foreach ((double[] part, double[] whole) in onPatches.Zip(values))
        {
            Dense.Scatter(part, mesh.NodesOfPatches, whole);
        }

        Array.ForEach(sums, sum => sum.AddTo(values, charges, isRough));
        return values;
    }
}
