using GpuBim.Devices;
using GpuBim.Operators;
using GpuBim.Operators.Sums;
using GpuBim.Solvers.Linear;
using GpuBim.Tests.Devices;
using MathNet.Numerics.LinearAlgebra;

namespace GpuBim.Tests.Operators;

/// <summary>Compares the elimination on a device with MathNet's.</summary>
public sealed class InverseFactorTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void SystemsOfSeveralSizesGiveTheirWantedUnknowns(bool cutsTasks)
    {
        using Device device = cutsTasks ? new WatchedDevice() : Device.Open("cpu");
        (int Size, int FirstWanted)[] shapes = [(8, 0), (56, 21), (24, 16), (40, 0)];
        Matrix<double>[] layers = [.. shapes.Select(shape => Matrix<double>.Build.Random(shape.Size, shape.Size, shape.Size))];
        static SystemRow Row(int i) => new(Diagonal: 20 + i, Factor: 1 - i % 3, OfNetCharge: 0.01 * i, Body: i % 2);
        SmallSystem[] systems = [.. shapes.Select((shape, k) => SystemOf(k, shape.Size, Row, shape.FirstWanted))];
        Vector<double> b = Vector<double>.Build.Random(shapes.Sum(shape => shape.Size), seed: 1);

        double[] x = Solve(device, systems, layers, [.. b]);
        for (int k = 0, first = 0; k < shapes.Length; first += shapes[k++].Size)
        {
            (int size, int firstWanted) = shapes[k];
            double Entry(int i, int j) =>
                (i == j ? Row(i).Diagonal : 0) + Row(i).Factor * layers[k][i, j] + (i % 2 == j % 2 ? Row(i).OfNetCharge : 0);
            Vector<double> expected = Matrix<double>.Build.Dense(size, size, Entry).Solve(b.SubVector(first, size));
            for (int i = firstWanted; i < size; i++)
            {
                Assert.Equal(expected[i], x[first + i], tolerance: 1e-14);
            }
        }
    }

    /// <summary>
    /// Two sheets at a gap of 1e-10 give a matrix [[S, S − ε], [S − ε, S]]. A product with its inverse would leave a residual of
    /// about 1e-6 for equal potentials on both.
    /// </summary>
    [Fact]
    public void TheCancellationAcrossAGapDoesNotShowInTheResidual()
    {
        const int Half = 24;
        static double Entry(int i, int j) => 1.0 / (1 + Math.Abs(i % Half - j % Half)) - (Math.Abs(i - j) == Half ? 1e-10 : 0);
        Matrix<double> matrix = Matrix<double>.Build.Dense(2 * Half, 2 * Half, Entry);
        Vector<double> b = Vector<double>.Build.Dense(2 * Half, i => Math.Cos(i % Half));
        using Device device = Device.Open("cpu");
        double[] x = Solve(device, [SystemOf(0, 2 * Half, _ => new(Diagonal: 0, Factor: 1), firstWanted: 0)], [matrix], [.. b]);
        Assert.InRange((matrix * Vector<double>.Build.Dense(x) - b).InfinityNorm(), 0, 1e-13);
    }

    /// <summary>All nodes of a system are numbered like the system, which is how it finds its layer.</summary>
    private static SmallSystem SystemOf(int number, int size, Func<int, SystemRow> row, int firstWanted) =>
        new([.. Enumerable.Repeat(number, size)], [.. Enumerable.Range(0, size).Select(row)], firstWanted);

    private static double[] Solve(Device device, SmallSystem[] systems, Matrix<double>[] layers, double[] b)
    {
        ClusterRows Rows(int[][] nodes, DeviceScope scope) =>
            ClusterRows.Upload(Array.ConvertAll(nodes, own => layers[own[0]].ToRowArrays()), scope);
        using var factors = new InverseFactors(systems, Rows, new(device));
        using var memory = new DeviceScope(device);
        var plan = new List<int>();
        factors.AddStrips(plan, firstVector: 0);
        var strips = new IndexRange(0, plan.Count);
        var vectors = new DeviceColumns(Count: 1, b.Length, memory.Upload(b), memory.Allocate(b.Length));
        factors.Solve(StagingBuffer.Upload(plan, memory), strips, vectors);
        vectors.Values.Read(b);
        return b;
    }
}
