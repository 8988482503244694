using BenchmarkDotNet.Attributes;

namespace GpuBim.Benchmarks;

/// <summary>Every table starts with the C loop, so that its ratios come from one run.</summary>
public abstract class BaselineBenchmarks
{
    private protected CBaseline Baseline { get; } = new();

    /// <summary>The C loop on one core.</summary>
    [Benchmark(Baseline = true, Description = "C loop, one core")]
    public double[] CLoop() => Baseline.Run();
}
