using System.Diagnostics;
using System.Globalization;

namespace GpuBim.Benchmarks.Sections;

/// <summary>
/// One solve of a suspension in a process of its own, for its peak memory. The time is that of the whole process, which also
/// starts .NET and draws the scene.
/// </summary>
internal sealed record SuspensionProcess(int Bodies, int Unknowns, int Iterations, double Energy, double PeakBytes, Timing Timing)
{
    public const string ChildCommand = "--solve-suspension";

    private const string AllThreads = "all";

    /// <summary>Starts the process and waits for it. It takes all cores if no number of threads is given.</summary>
    public static SuspensionProcess Run(Bench bench, Suspension kind, int bodies, double tolerance, int? threads)
    {
        string threadCount = threads is null ? AllThreads : $"{threads}";
        (string output, Timing timing) = Child.RunAssembly(
            "GpuBim.Benchmarks.dll",
            [ChildCommand, kind.Key, $"{bodies}", $"{tolerance}", bench.Device.Info.Name, threadCount]);
        return Peer.NumbersAfter("result", output) is [double unknowns, double iterations, double energy, double peakBytes]
            ? new(bodies, (int)unknowns, (int)iterations, energy, peakBytes, timing)
            : throw new BenchmarkException($"the solve of {bodies} bodies printed no result; build the benchmarks again.");
    }

    /// <summary>Does the work of the process, given the words that follow its command.</summary>
    public static void SolveAndPrint(string key, string bodies, string tolerance, string deviceName, string threads)
    {
        using Device device = Device.Open(deviceName, threads == AllThreads ? null : Whole(threads));
        Scene scene = Suspension.All.Single(kind => kind.Key == key).Draw(Whole(bodies));
        var options = new SolverOptions { Device = device, Tolerance = double.Parse(tolerance, CultureInfo.InvariantCulture) };
        Solution solution = Bench.Converged(BoundaryIntegralSolver.Solve(scene, options));
        using var process = Process.GetCurrentProcess();
        Console.WriteLine($"result {solution.Unknowns} {solution.Iterations} {solution.Energy} {process.PeakWorkingSet64}");
    }

    private static int Whole(string word) => int.Parse(word, CultureInfo.InvariantCulture);
}
