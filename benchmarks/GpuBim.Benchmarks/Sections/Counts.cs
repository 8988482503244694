using System.Diagnostics;
using GpuBim.Devices;
using GpuBim.StandIns;

namespace GpuBim.Benchmarks.Sections;

/// <summary>
/// What whole solves ask of a GPU, as a stand-in for its driver counts it. They run in a child process that has that driver.
/// </summary>
internal static class Counts
{
    public const string ChildCommand = "--count";

    /// <summary>A kernel is judged by its lanes and its warps if it holds this share of the work.</summary>
    private const double MajorShare = 0.05;

    /// <summary>A case that takes this long on <c>cpu</c> is timed once, since compilation is a small part of it.</summary>
    private const double LongSeconds = 10;

    /// <summary>.NET has optimised what a case calls after about this many runs.</summary>
    private const int RunsToWarm = 4;

    public static void Run(CountOptions options)
    {
        try
        {
            using StandIn driver = options.Driver == "cuda" ? StandIn.Cuda() : StandIn.OpenCl();
            ProcessStartInfo start = driver.Start(typeof(Counts).Assembly.Location, [ChildCommand, .. options.Words]);

            // .NET optimises a method after 30 calls and a pause by default. So many solves on the stand-in would take too long.
            start.Environment["DOTNET_TC_CallCountThreshold"] = "2";
            start.Environment["DOTNET_TC_CallCountingDelayMs"] = "0";
            using Process child = Process.Start(start)!;
            child.WaitForExit();
            if (child.ExitCode != 0)
            {
                throw new BenchmarkException($"the solves on the stand-in driver exited with {child.ExitCode}.");
            }
        }
        catch (InvalidOperationException error)
        {
            throw new BenchmarkException(error.Message);
        }
    }

    public static void CountAndPrint(CountOptions options)
    {
        using Device cpu = Device.Open("cpu", threads: 1), card = Device.Open(options.Driver, threads: 1);
        Count[] counts = [.. options.Cases.Select(work => Measure(work, options.Precision, cpu, (AcceleratorDevice)card))];
        void Line(string name, string target, Func<Count, string> cell) => Row([name, target, .. counts.Select(cell)]);

        Header($"Counts on the stand-in for `{options.Driver}`", ["Count", "Target", .. counts.Select(count => count.Title)]);
        Line("Waits in a GMRES iteration", "under 5", count => $"{(double)count.Ledger.Waits / count.Iterations:0.0}");
        if (options.Driver == "cuda")
        {
            Line("Host CPU time, over that on `cpu`", "under 7%", count => Percent(count.HostShare));
            Line("Active lanes in the worst kernel", "80%", count => Percent(MajorKernels(count).Min(Launch.ActiveLanes)));
            Line("Longest warp over the median", "4", count => $"{MajorKernels(count).Max(Imbalance):0.0}");
            Line("Work in launches that fill the card", "90%", count => Percent(FillingShare(count.Ledger.Launches)));
            Line("Arithmetic in doubles", "under 20%", count => Percent(DoubleShare(count.Ledger.Launches)));
        }

        Line("Iterations", "", count => $"{count.Iterations}");
        Line("Launches", "", count => $"{count.Ledger.Launches.Count:#,0}");
        Line("Waits", "", count => $"{count.Ledger.Waits:#,0}");
        Line("Copies", "", count => $"{count.Ledger.Copies:#,0}");
        Line("Copies to the host", "", count => $"{count.Ledger.Downloads:#,0}");
        Line("Moved", "", count => Size(count.Ledger.Bytes));
        Line("Allocations", "", count => $"{count.Ledger.Allocations:#,0}");
        foreach (Count count in counts.Where(_ => options.ShowsKernels))
        {
            PrintKernels(count, ((AcceleratorDevice)card).Kernels, options.Driver);
        }
    }

    /// <summary>
    /// A smaller case goes first. Both devices then run the real one equally often, and the better time of each counts. A run
    /// that still has to compile a kernel is repeated.
    /// </summary>
    private static Count Measure(CountedCase work, Precision precision, Device cpu, AcceleratorDevice card)
    {
        var onCpu = new SolverOptions { Device = cpu, Tolerance = work.Tolerance };
        SolverOptions onCard = onCpu with { Device = card, Precision = precision };
        for (int run = 0; run < RunsToWarm; run++)
        {
            work.WarmUp(run == 0 ? onCard : onCpu);
        }

        double cpuSeconds = double.PositiveInfinity;
        double hostSeconds = double.PositiveInfinity;
        for (int run = 1; ; run++)
        {
            cpuSeconds = Math.Min(cpuSeconds, Timing.Once(() => work.Solve(onCpu)).Cpu);
            Ledger before = StandIn.ReadOwnLedger();
            int iterations = 0;
            double seconds = Timing.Once(() => iterations = work.Solve(onCard)).Cpu;
            Ledger ledger = StandIn.ReadOwnLedger().Since(before);
            hostSeconds = Math.Min(hostSeconds, seconds - ledger.CardSeconds);
            if (ledger.KernelsCompiled == 0 && (run >= RunsToWarm || cpuSeconds >= LongSeconds))
            {
                return new($"{work.Title}, `tol` {work.Tolerance:0.#e0}", ledger, iterations, hostSeconds / cpuSeconds);
            }
        }
    }

    private static void PrintKernels(Count count, IReadOnlyList<Type> kernels, string driver)
    {
        string[] onlyCuda = ["Work", "Active lanes", "Longest warp", "Filling", "In doubles", "Of all doubles"];
        Header(count.Title, ["Kernel", "Launches", "Median threads", .. driver == "cuda" ? onlyCuda : []]);
        IReadOnlyList<Launch> all = count.Ledger.Launches;
        foreach (IGrouping<int, Launch> kernel in all.GroupBy(launch => launch.Kernel).OrderByDescending(Work))
        {
            long[] threads = [.. kernel.Select(launch => launch.Threads).Order()];
            string[] Instructions() =>
            [
                Percent(Work(kernel) / Work(all)),
                Percent(Launch.ActiveLanes(kernel)),
                $"{Imbalance(kernel):0.0}",
                Percent(FillingShare(kernel)),
                Percent(DoubleShare(kernel)),
                Percent(Doubles(kernel) / Doubles(all)),
            ];
            string[] common = [$"`{Name(kernels[kernel.Key])}`", $"{threads.Length}", $"{threads[threads.Length / 2]:#,0}"];
            Row([.. common, .. driver == "cuda" ? Instructions() : []]);
        }
    }

    private static IEnumerable<IEnumerable<Launch>> MajorKernels(Count count) => count.Ledger.Launches
        .GroupBy(launch => launch.Kernel)
        .Where(kernel => Work(kernel) >= MajorShare * Work(count.Ledger.Launches));

    private static double Work(IEnumerable<Launch> launches) => launches.Sum(launch => (double)launch.Work);

    private static double Doubles(IEnumerable<Launch> launches) => launches.Sum(launch => (double)launch.Doubles);

    private static double Imbalance(IEnumerable<Launch> launches) => launches.Max(launch => launch.Imbalance);

    private static double FillingShare(IEnumerable<Launch> launches) =>
        Work(launches.Where(launch => launch.FillsTheCard)) / Work(launches);

    private static double DoubleShare(IEnumerable<Launch> launches) =>
        Doubles(launches) / Math.Max(1, Doubles(launches) + launches.Sum(launch => (double)launch.Floats));

    private static string Percent(double share) => $"{100 * share:0.0}%";

    private static string Name(Type type) => type.IsGenericType
        ? $"{type.Name.Split('`')[0]}<{string.Join(", ", type.GenericTypeArguments.Select(Name))}>"
        : type.Name;

    /// <summary>One warm run of a case. Its share is of the CPU time that the same case takes on <c>cpu</c>.</summary>
    private sealed record Count(string Title, Ledger Ledger, int Iterations, double HostShare);
}
