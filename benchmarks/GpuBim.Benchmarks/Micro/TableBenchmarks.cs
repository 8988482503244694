using BenchmarkDotNet.Attributes;
using GpuBim.Analytic;
using GpuBim.Tables;

namespace GpuBim.Benchmarks.Micro;

/// <summary>What a particle simulation calls at every step, from positions and axes in space.</summary>
[MemoryDiagnoser]
public class TableBenchmarks
{
    private const int Count = 256;

    private readonly PairTable table = PairTable.Load(Path.Combine(AppContext.BaseDirectory, "rod.table.json"));
    private readonly Particle rod;
    private readonly Particle[] drops;

    /// <summary>Places the drops at all angles, and at separations from 1e-6 to 100.</summary>
    public TableBenchmarks()
    {
        Rotation turn = Rotation.About(new(1, 2, 3), 50);
        rod = new(new Spheroid(1, table.Kappa), default, turn.Z, 1);
        Vector3D Place(int k) =>
            new SpheroidSpherePair(table.Kappa, table.Gamma, 137.5 * k).At(Math.Pow(10, 8.0 * k / Count - 6)).Bodies[1].Center;
        drops =
            [.. Enumerable.Range(0, Count).Select(k => new Particle(new Sphere(table.Gamma), turn.Apply(Place(k)), charge: 2))];
    }

    /// <summary>Φ, force and torque from the table for κ = 4.</summary>
    [Benchmark(OperationsPerInvoke = Count)]
    public double Table()
    {
        double sum = 0;
        foreach (ref readonly Particle drop in drops.AsSpan())
        {
            sum += table.Evaluate(rod, drop).Energy;
        }

        return sum;
    }
}
