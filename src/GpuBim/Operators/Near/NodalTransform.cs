using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Kernels.Launching;
using GpuBim.Kernels.Near;
using GpuBim.Numerics;
using GpuBim.Operators.Sums;
using static GpuBim.Kernels.Near.NearPlanLayout;

namespace GpuBim.Operators.Near;

/// <summary>The host's side of <see cref="NodalWeights"/>: its matrices, and its launch.</summary>
internal static class NodalTransform
{
    /// <summary>A pair of the far sum costs about this many multiply-adds.</summary>
    private const double MultiplyAddsPerPair = 8;

    /// <summary>
    /// For each taper, 0 or 1, and each order, the matrix that gives the Chebyshev coefficients of a density from the charges of
    /// the nodes along a line.
    /// </summary>
    private static readonly double[] Matrices = Tabulate();

    /// <summary>Turns the integrals of a batch, which have been added up at their places, into nodal weights.</summary>
    public static void Apply(NearBatch batch, DeviceBuffer weights, Job job)
    {
        var plan = new ScratchList<int>();
        double multiplyAdds = 0;
        foreach (PlacedEntry entry in batch.Entries)
        {
            Orders orders = entry.Source.Orders;
            plan.Add(entry.Place, entry.FirstPart, orders.U, orders.V);
            plan.Add(StartOf(orders.U, (int)entry.Source.Taper), StartOf(orders.V, taper: 0));
            multiplyAdds += Block.Size * orders.Count * (orders.U + orders.V);
        }

        using var memory = new DeviceScope(job.Device);
        DeviceBuffer entries = StagingBuffer.Upload(plan, memory);
        var operands = new Operands<DeviceBuffer>(entries, entries, memory.Upload(Matrices), batch.Parts, weights);
        double pairs = multiplyAdds / MultiplyAddsPerPair;
        job.Device.Launch(default(NodalWeights), operands, batch.Entries.Count, pairs, job.Cancellation);
    }

    private static int StartOf(int order, int taper) => (taper * MaxOrder + order - 1) * MaxOrder * MaxOrder;

    private static double[] Tabulate()
    {
        var matrices = new double[2 * MaxOrder * MaxOrder * MaxOrder];
        for (int taper = 0; taper <= 1; taper++)
        {
            for (int order = 1; order <= MaxOrder; order++)
            {
                LineMap toChebyshev = LineMap.ToChebyshev(order);
                double[] weights = GaussRule.Of(order).Tapered(taper);
                for (int k = 0; k < order * order; k++)
                {
                    (int degree, int node) = Math.DivRem(k, order);
                    matrices[StartOf(order, taper) + degree * MaxOrder + node] = toChebyshev[degree, node] / weights[node];
                }
            }
        }

        return matrices;
    }
}
