using GpuBim.Devices;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace GpuBim.Solvers.Linear;

/// <summary>A preconditioner that solves exactly within disjoint sets of unknowns, and leaves the other unknowns alone.</summary>
internal sealed class BlockJacobi(int[][] sets, Func<int, double[]> blockByRows, Job job)
{
    private readonly LU<double>[] factors = job.Device.Workers.Map(
        sets.Length, k => Matrix<double>.Build.DenseOfRowMajor(sets[k].Length, sets[k].Length, blockByRows(k)).LU(), job.Cancellation);

    public double[] Apply(double[] vector)
    {
        double[] result = [.. vector];
        foreach ((int[] set, LU<double> factor) in sets.Zip(factors))
        {
            Vector<double> solved = factor.Solve(new DenseVector(Array.ConvertAll(set, index => vector[index])));
            for (int k = 0; k < set.Length; k++)
            {
                result[set[k]] = solved[k];
            }
        }

        return result;
    }
}
