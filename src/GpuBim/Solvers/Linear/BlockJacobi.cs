using GpuBim.Devices;
using GpuBim.Numerics;

namespace GpuBim.Solvers.Linear;

/// <summary>A preconditioner that solves exactly within disjoint sets of unknowns, and leaves the other unknowns alone.</summary>
internal sealed class BlockJacobi(int[][] sets, Func<int, double[][]> block, Job job)
{
    /// <summary>Fewer sets are not worth a thread.</summary>
    private const int SetsPerStep = 32;

    private readonly LuFactors[] factors = job.Device.Workers.Map(sets.Length, k => new LuFactors(block(k)), job.Cancellation);

    public double[] Apply(double[] vector)
    {
        double[] result = [.. vector];
        job.Device.Workers.For((sets.Length + SetsPerStep - 1) / SetsPerStep, Step, job.Cancellation);
        return result;

        void Step(int step)
        {
            for (int index = step * SetsPerStep; index < Math.Min(sets.Length, (step + 1) * SetsPerStep); index++)
            {
                int[] set = sets[index];
                double[] solved = factors[index].Solve(Array.ConvertAll(set, k => vector[k]));
                for (int k = 0; k < set.Length; k++)
                {
                    result[set[k]] = solved[k];
                }
            }
        }
    }
}
