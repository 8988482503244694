using BenchmarkDotNet.Attributes;
using GpuBim.Operators;

namespace GpuBim.Benchmarks.Micro;

/// <summary>Times the matvec on the processor beside the C loop, on the same sum.</summary>
public class MatvecBenchmarks
{
    private readonly PairSum[] sums =
        [.. Enumerable.Range(1, 2).Select(cores => new PairSum(Device.Open("cpu", cores), CBaseline.Count))];

    private readonly CBaseline baseline = new();

    /// <summary>Makes sure that the two compute the same.</summary>
    [GlobalSetup]
    public void Compare()
    {
        if (!sums[0].Run().Zip(baseline.Run(), (a, b) => Math.Abs(a / b - 1)).All(difference => difference < 1e-12))
        {
            throw new BenchmarkException("the matvec and the C loop disagree.");
        }
    }

    /// <summary>Runs the C loop on one core.</summary>
    [Benchmark(Baseline = true)]
    public double[] CLoop() => baseline.Run();

    /// <summary>Runs the matvec for one right-hand side.</summary>
    [Benchmark]
    [Arguments(1)]
    [Arguments(2)]
    public double[] Matvec(int cores) => sums[cores - 1].Run();
}
