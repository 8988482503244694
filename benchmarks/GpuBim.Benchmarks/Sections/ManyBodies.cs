using System.Diagnostics;
using System.Globalization;
using GpuBim.Validation;

namespace GpuBim.Benchmarks.Sections;

/// <summary>Forces on randomly oriented spheroids. Each size is solved in a process of its own, for its peak memory.</summary>
internal static class ManyBodies
{
    public const string ChildCommand = "--solve-spheroids";
    public const double Tolerance = 1e-5;

    public static void Run(Bench bench)
    {
        Header("Many bodies", "Spheroids", "Unknowns", "Iterations", "Elapsed", "CPU time", "Peak memory");
        (int Count, Timing Timing, double Bytes)[] runs = [.. ((int[])[100, 1000]).Select(count =>
        {
            (string output, Timing timing) =
                Child.RunAssembly("GpuBim.Benchmarks.dll", ChildCommand, $"{count}", bench.Device.Info.Name);
            double[] result = Peer.NumbersAfter("result", output);
            Row($"{count:#,0}", $"{result[0]:#,0}", $"{result[1]}", Time(timing.Elapsed), Time(timing.Cpu), Size(result[2]));
            return (count, timing, result[2]);
        })];
        (Timing few, Timing many) = (runs[0].Timing, runs[1].Timing);
        Row("Ratio", "", "", Round(many.Elapsed / few.Elapsed), Round(many.Cpu / few.Cpu), Round(runs[1].Bytes / runs[0].Bytes));
        IEnumerable<(double, double)> costs = runs.Select(run => ((double)run.Count, bench.Cost(run.Timing)));
        bench.Figures.AddSizes("Spheroids, whole solve at 1e-5", Figures.Ours, "bodies", costs);
    }

    public static void SolveAndPrint(string count, string name)
    {
        using Device device = Device.Open(name);
        Solution solution = Bench.Converged(BoundaryIntegralSolver.Solve(
            SpheroidLattice.Of(int.Parse(count, CultureInfo.InvariantCulture)),
            new() { Device = device, Tolerance = Tolerance }));
        using var process = Process.GetCurrentProcess();
        Console.WriteLine($"result {solution.Unknowns} {solution.Iterations} {process.PeakWorkingSet64}");
    }
}
