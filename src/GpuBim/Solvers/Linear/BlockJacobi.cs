using GpuBim.Devices;
using GpuBim.Numerics;

namespace GpuBim.Solvers.Linear;

/// <summary>A preconditioner that solves exactly within disjoint sets of unknowns, and leaves the other unknowns alone.</summary>
internal sealed class BlockJacobi(int[][] sets, Func<int, double[][]> block, Job job)
{
    private readonly LuFactors[] factors = job.Device.Workers.Map(sets.Length, k => new LuFactors(block(k)), job.Cancellation);

    public double[] Apply(double[] vector)
    {
        double[] result = [.. vector];
        foreach ((int[] set, LuFactors factor) in sets.Zip(factors))
        {
            double[] solved = factor.Solve(Array.ConvertAll(set, index => vector[index]));
            for (int k = 0; k < set.Length; k++)
            {
                result[set[k]] = solved[k];
            }
        }

        return result;
    }
}
