using System.Runtime.InteropServices;

namespace GpuBim.Benchmarks;

/// <summary>A measurement could not be made. The message is one line that names the cause and the cure.</summary>
internal sealed class BenchmarkException(string message) : Exception(message);

/// <summary>What the sections of one run share: the device, the baseline's rate and the figures.</summary>
internal sealed class Bench : IDisposable
{
    public Bench(string device, string? figures)
    {
        (Device, Figures) = (Device.Open(device, threads: 1), new(figures));
        Peer.RequireAllThatAreSet();
        var baseline = new CBaseline();
        BaselineRate = CBaseline.Pairs / Timing.Warm(() => baseline.Run()).Cpu;
        Console.WriteLine(
            $"Device {Device.Info.Name} ({Device.Info.Description}), {RuntimeInformation.FrameworkDescription}. "
            + $"The baseline sums {BaselineRate:0.00e0} pairs a second.");
    }

    /// <summary>The device under test, with one host thread.</summary>
    public Device Device { get; }

    public Figures Figures { get; }

    /// <summary>The pairs that the C loop sums in a second on one core.</summary>
    public double BaselineRate { get; }

    /// <summary>
    /// What a cost is measured in: CPU time on the processor, and elapsed time if another device does the work.
    /// </summary>
    public double Cost(Timing timing) => Device.Info.Name == "cpu" ? timing.Cpu : timing.Elapsed;

    public string InPairs(double seconds) => $"{seconds * BaselineRate:0.0e0}";

    public Solution Solve(Scene scene, double tolerance, Method method = Method.Bim) =>
        Converged(Electrostatics.Solve(scene, method, new() { Device = Device, Tolerance = tolerance }));

    public static Solution Converged(Solution solution) => solution.Converged
        ? solution
        : throw new BenchmarkException($"a solve did not converge: {string.Join(' ', solution.Warnings)}");

    /// <summary>The warm cost and the measured error of a scene at each of some tolerances.</summary>
    public Trial[] Trials(Scene scene, IEnumerable<double> tolerances, Func<Solution, double> error) =>
    [
        .. from tolerance in tolerances
           let solution = Solve(scene, tolerance)
           select new Trial(tolerance, error(solution), Cost(Timing.Warm(() => Solve(scene, tolerance)))),
    ];

    public void Dispose() => Device.Dispose();
}

/// <summary>What a solver reached at some setting, and its cost.</summary>
internal sealed record Trial(double Tolerance, double Error, double Seconds)
{
    /// <summary>
    /// The loosest of ever tighter trials from which on every one meets an error, so that a lucky one does not count.
    /// </summary>
    public static Trial Meeting(Trial[] ladder, double error) =>
        ladder.Reverse().TakeWhile(trial => trial.Error <= error).LastOrDefault()
        ?? throw new BenchmarkException($"no tolerance that was tried gave an error of {error:0e0}; add a tighter one.");
}
