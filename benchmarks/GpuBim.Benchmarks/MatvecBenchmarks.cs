using BenchmarkDotNet.Attributes;
using GpuBim.Operators;

namespace GpuBim.Benchmarks;

/// <summary>The matvec kernel on the same sum as the C loop.</summary>
public class MatvecBenchmarks : BaselineBenchmarks
{
    private static readonly Dictionary<string, PairSum> Sums = [];

    /// <summary>The processor with one thread and with all, and every usable GPU.</summary>
    public static IEnumerable<string> Devices =>
    [
        "cpu, one core",
        "cpu",
        .. Device.List()
            .Where(info => info.Problem is null && info.Name.Contains(':', StringComparison.Ordinal))
            .Select(info => info.Name),
    ];

    /// <summary>Opens the devices, and makes sure that each computes what the C loop does.</summary>
    [GlobalSetup]
    public void Open()
    {
        foreach (string name in Devices.Except(Sums.Keys).ToArray())
        {
            int? threads = name.Contains(',', StringComparison.Ordinal) ? 1 : null;
            PairSum sum = Sums[name] = new(Device.Open(name.Split(',')[0], threads), CBaseline.Count);
            if (!sum.Run().Zip(Baseline.Run(), (a, b) => Math.Abs(a / b - 1)).All(difference => difference < 1e-12))
            {
                throw new InvalidOperationException($"{name} and the C loop disagree.");
            }
        }
    }

    /// <summary>One right-hand side.</summary>
    [Benchmark]
    [ArgumentsSource(nameof(Devices))]
    public void Matvec(string device) => Sums[device].Run();
}
