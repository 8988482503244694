using System.Diagnostics;
using System.Globalization;

namespace GpuBim.Benchmarks.Sections;

/// <summary>Forces on randomly oriented spheroids. Each size is solved in a process of its own, for its peak memory.</summary>
internal static class ManyBodies
{
    public const string ChildCommand = "--solve-spheroids";
    public const double Tolerance = 1e-5;

    /// <summary>Spheroids with a = 1 and κ = 2, and charges ±1, on a cubic lattice of spacing 3.</summary>
    public static Scene Scene(int count)
    {
        var random = new Random(1);
        int side = (int)Math.Ceiling(Math.Cbrt(count) - 1e-9);
        Conductor Body(int k)
        {
            (double z, double turn) = (2 * random.NextDouble() - 1, 2 * random.NextDouble());
            Vector3D axis = Math.Sqrt(1 - z * z) * new Vector3D(double.CosPi(turn), double.SinPi(turn), 0) + z * Vector3D.UnitZ;
            var center = new Vector3D(k % side, k / side % side, k / (side * side));
            return new(new Spheroid(1, 2), 3 * center, Rotation.ZTo(axis), charge: 2 * random.Next(2) - 1);
        }

        return new([.. Enumerable.Range(0, count).Select(Body)]);
    }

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
            Scene(int.Parse(count, CultureInfo.InvariantCulture)), new() { Device = device, Tolerance = Tolerance }));
        using var process = Process.GetCurrentProcess();
        Console.WriteLine($"result {solution.Unknowns} {solution.Iterations} {process.PeakWorkingSet64}");
    }
}
