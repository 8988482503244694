using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Numerics;
using GpuBim.Operators;

namespace GpuBim.Solvers.Faces;

/// <summary>
/// Where a solution is unresolved. The error of a capacitance is the energy of the error of the charge, so each patch is judged
/// by the energy of the last degrees of its charge along u and along v. That is about its error at the order before.
/// </summary>
internal sealed class Tails
{
    /// <summary>For each patch, the largest relative energy along u, then that along v.</summary>
    private readonly double[] energies;

    /// <summary>Takes the single layer among the nodes.</summary>
    public Tails(LayerOperator layer, IReadOnlyList<Demand> demands, Job job)
    {
        Nodes nodes = layer.Nodes;
        (double[][] plain, double[][] tapered) = (Projection(nodes.Order, taper: 0), Projection(nodes.Order, taper: 1));
        (double U, double V)[] OnPatch(int index)
        {
            (Patch patch, double[][] self) = (nodes.Mesh.Patches[index], layer.Among([.. nodes.OnPatch(index)]));
            double Error(Demand demand, double[][] projection, int along, int across)
            {
                double[] tail = Tail(demand.Charges.AsSpan(index * nodes.PerPatch, nodes.PerPatch), projection, along, across);
                return demand.Error(index, tail, Math.Abs(Dense.Dot(tail, Array.ConvertAll(self, row => Dense.Dot(row, tail)))));
            }

            double[][] alongU = patch.HasApex ? tapered : plain;
            return [.. demands.Select(demand => (Error(demand, alongU, nodes.Order, 1), Error(demand, plain, 1, nodes.Order)))];
        }

        (double U, double V)[][] all = job.Device.Workers.Map(nodes.Patches, OnPatch, job.Cancellation);
        energies = [.. all.SelectMany(patch => new[] { patch.Max(tail => tail.U), patch.Max(tail => tail.V) })];
        double[] sums = [.. demands.Select((_, k) => all.Sum(patch => patch[k].U + patch[k].V))];
        (Total, Energy) = (sums.Max(), sums.Where((_, k) => demands[k].Exposure is null).Max());
    }

    /// <summary>The error that all the tails stand for, in the demand that has most.</summary>
    public double Total { get; }

    /// <summary>The same for the energies alone. The errors at probes are rough guesses, fit only to steer the cuts.</summary>
    public double Energy { get; }

    /// <summary>The cuts that take on the largest tails: as many as leave <paramref name="goal"/> of the total.</summary>
    public (bool U, bool V)[] Marks(double goal)
    {
        (double left, double least) = (energies.Sum(), 0);
        double allowed = left * Math.Clamp(goal / Total, 0.003, 0.5);
        foreach (double energy in energies.OrderDescending().TakeWhile(_ => left > allowed))
        {
            (left, least) = (left - energy, energy);
        }

        // Patches that differ only by a symmetry are cut alike.
        least *= 0.9;
        return [.. energies.Chunk(2).Select(both => (both[0] >= least, both[1] >= least))];
    }

    /// <summary>Applies a projection along each line of a patch's nodes, which are a stride apart.</summary>
    private static double[] Tail(ReadOnlySpan<double> charges, double[][] projection, int along, int across)
    {
        var tail = new double[charges.Length];
        for (int line = 0; line < projection.Length; line++)
        {
            for (int i = 0; i < projection.Length; i++)
            {
                for (int j = 0; j < projection.Length; j++)
                {
                    tail[line * across + i * along] += projection[i][j] * charges[line * across + j * along];
                }
            }
        }

        return tail;
    }

    /// <summary>
    /// The projection of the charges along a line onto the last polynomials that are orthogonal under its weights, so that what
    /// it keeps has no lower moment. There are two, since symmetry may cancel every other one, but one at the lowest orders.
    /// </summary>
    private static double[][] Projection(int order, double taper)
    {
        GaussRule rule = GaussRule.Of(order);
        double[] weights = [.. rule.Weights.Zip(rule.Nodes, (w, x) => w * (1 + taper * x))];
        var basis = new List<double[]>();
        for (int degree = 0; degree < order; degree++)
        {
            double[] next = degree == 0 ? Array.ConvertAll(weights, _ => 1.0) : Dense.Times(basis[^1], rule.Nodes);
            basis.ForEach(lower => Dense.AddScaled(next, -Dense.Dot(Dense.Times(next, weights), lower), lower));
            basis.Add(Dense.Scaled(1 / Math.Sqrt(Dense.Dot(Dense.Times(next, weights), next)), next));
        }

        List<double[]> last = basis[^(order <= 4 ? 1 : 2)..];
        double[] Row(double weight, int i) => [.. Enumerable.Range(0, order).Select(j => weight * last.Sum(f => f[i] * f[j]))];
        return [.. weights.Select(Row)];
    }
}
