using GpuBim.Devices;
using GpuBim.Numerics;
using GpuBim.Solvers.Linear;
using MathNet.Numerics.LinearAlgebra;

namespace GpuBim.Tests.Operators;

/// <summary>Compares the linear solvers with MathNet's on seeded random matrices, and tries them on degenerate systems.</summary>
public sealed class LinearSolverTests
{
    private const int Size = 50;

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
        Matrix<double> matrix = NearIdentity();
        Vector<double> b = Vector<double>.Build.Random(Size, seed: 3);
        var system = new LinearSystem(Map(matrix), [b.ToArray(), new double[Size]], 1e-13);
        LinearSolution[] results = [SolveByGmres(system), Picard.Solve(system, (_, _) => { })];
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
        LinearSolution result = SolveByGmres(new(Map(shift), [[1, .. new double[299]]], 1e-8));
        Assert.Equal((50, 1), (result.Iterations, result.Residual));
    }

    [Fact]
    public void ANaNInOneColumnEndsGmresAtOnce()
    {
        LinearMap exact = Map(NearIdentity());
        int products = 0;
        double[][] FailsOnThirdProduct(IReadOnlyList<double[]> vectors)
        {
            double[][] result = exact(vectors);
            if (++products == 3)
            {
                result[1][7] = double.NaN;
            }

            return result;
        }

        LinearSolution result = SolveByGmres(new(FailsOnThirdProduct, [RandomVector(3), RandomVector(4)], 1e-13));
        Assert.Equal(double.NaN, result.Residual);
        Assert.Equal(3, result.Iterations);
        Assert.Equal(3, products);
        Assert.All(result.Solutions[0], x => Assert.True(double.IsFinite(x)));
        Assert.All(result.Solutions[1], x => Assert.Equal(0, x));
    }

    [Theory]
    [InlineData(double.NaN, false)]
    [InlineData(double.NaN, true)]
    [InlineData(double.PositiveInfinity, false)]
    public void ARightHandSideThatIsNotFiniteGivesANaNResidualWithoutAStep(double entry, bool hasRoughMap)
    {
        LinearMap map = Map(NearIdentity());
        double[] broken = RandomVector(4);
        broken[0] = entry;
        LinearSolution result = SolveByGmres(new(map, [RandomVector(3), broken], 1e-8) { RoughMap = hasRoughMap ? map : null });
        Assert.Equal(double.NaN, result.Residual);
        Assert.Equal(0, result.Iterations);
    }

    [Fact]
    public void AGoodRoughMapDoesNotHideANaNInTheAccurateOne()
    {
        var system = new LinearSystem(Map(double.NaN * NearIdentity()), [RandomVector(3)], 1e-8)
        {
            RoughMap = Map(NearIdentity()),
        };
        Assert.Equal(double.NaN, SolveByGmres(system).Residual);
    }

    /// <summary>Both maps exhaust the Krylov space in one step, but only the identity has then solved the system.</summary>
    [Theory]
    [InlineData(1, 0)]
    [InlineData(0, double.NaN)]
    public void GmresTellsALuckyBreakdownFromASingularMap(double diagonal, double residual)
    {
        LinearSolution result = SolveByGmres(new(Map(Matrix<double>.Build.DenseDiagonal(2, diagonal)), [[1, 0]], 1e-8));
        Assert.Equal(residual, result.Residual);
        Assert.Equal(1, result.Iterations);
        Assert.Equal([diagonal, 0], result.Solutions[0]);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AZeroRightHandSideHasTheZeroSolutionWhateverTheGuess(bool hasRoughMap)
    {
        Matrix<double> matrix = NearIdentity();
        double[] b = RandomVector(3);
        var system = new LinearSystem(Map(matrix), [b, new double[Size]], 1e-13, [RandomVector(5), RandomVector(6)])
        {
            RoughMap = hasRoughMap ? Map(matrix) : null,
        };
        foreach (LinearSolution result in new[] { SolveByGmres(system), Picard.Solve(system, (_, _) => { }) })
        {
            AssertSolves(matrix, Vector<double>.Build.Dense(b), result.Solutions[0]);
            Assert.All(result.Solutions[1], x => Assert.Equal(0, x));
            Assert.InRange(result.Residual, 0, 1e-13);
        }
    }

    private static Matrix<double> NearIdentity() =>
        Matrix<double>.Build.DenseIdentity(Size) + 0.05 * Matrix<double>.Build.Random(Size, Size, seed: 2);

    private static double[] RandomVector(int seed) => Vector<double>.Build.Random(Size, seed).ToArray();

    private static LinearSolution SolveByGmres(LinearSystem system) => Gmres.Solve(system, x => [.. x], new Workers(1), (_, _) => { });

    private static LinearMap Map(Matrix<double> matrix) =>
        vectors => [.. vectors.Select(x => (matrix * Vector<double>.Build.Dense(x)).ToArray())];

    private static void AssertSolves(Matrix<double> matrix, Vector<double> b, double[] x) =>
        Assert.InRange((matrix.Solve(b) - Vector<double>.Build.Dense(x)).L2Norm(), 0, 1e-10);
}
