using GpuBim.Devices;
using GpuBim.Numerics;
using GpuBim.Solvers.Linear;
using MathNet.Numerics.LinearAlgebra;

namespace GpuBim.Tests.Operators;

/// <summary>The linear solvers against MathNet's, on seeded random matrices.</summary>
public sealed class LinearSolverTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    [InlineData(7)]
    [InlineData(61)]
    public void EliminationSolvesAMatrixThatNeedsPivoting(int size)
    {
        Matrix<double> matrix = Matrix<double>.Build.Random(size, size, seed: size);
        matrix[0, 0] = size > 1 ? 0 : 2;
        Vector<double> b = Vector<double>.Build.Random(size, seed: 1);
        AssertSolves(matrix, b, new LuFactors(matrix.ToRowArrays()).Solve(b.ToArray()));
    }

    [Fact]
    public void GmresAndPicardSolveSeveralColumnsIncludingZero()
    {
        Matrix<double> matrix = Matrix<double>.Build.DenseIdentity(50) + 0.05 * Matrix<double>.Build.Random(50, 50, seed: 2);
        Vector<double> b = Vector<double>.Build.Random(50, seed: 3);
        var system = new LinearSystem(Map(matrix), [b.ToArray(), new double[50]], 1e-13);
        LinearSolution[] results =
            [Gmres.Solve(system, x => x, new Workers(1), (_, _) => { }), Picard.Solve(system, (_, _) => { })];
        foreach (LinearSolution result in results)
        {
            AssertSolves(matrix, b, result.Solutions[0]);
            Assert.All(result.Solutions[1], x => Assert.Equal(0, x));
        }
    }

    /// <summary>On a cyclic shift, GMRES makes no progress at all until its last step.</summary>
    [Fact]
    public void GmresGivesUpWhenItStalls()
    {
        Matrix<double> shift = Matrix<double>.Build.Dense(300, 300, (i, j) => i == (j + 1) % 300 ? 1 : 0);
        LinearSolution result = Gmres.Solve(
            new(Map(shift), [[1, .. new double[299]]], 1e-8), x => x, new Workers(1), (_, _) => { });
        Assert.Equal((50, 1), (result.Iterations, result.Residual));
    }

    private static LinearMap Map(Matrix<double> matrix) =>
        vectors => [.. vectors.Select(x => (matrix * Vector<double>.Build.Dense(x)).ToArray())];

    private static void AssertSolves(Matrix<double> matrix, Vector<double> b, double[] x) =>
        Assert.InRange((matrix.Solve(b) - Vector<double>.Build.Dense(x)).L2Norm(), 0, 1e-10);
}
