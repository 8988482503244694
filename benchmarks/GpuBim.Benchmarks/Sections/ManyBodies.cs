namespace GpuBim.Benchmarks.Sections;

/// <summary>
/// Potentials, forces and torques in suspensions, each as a whole process on one thread, beside its target and beside HybridMD.
/// </summary>
internal static class ManyBodies
{
    /// <summary>Ten times the bodies should take at most so many times the time and the memory.</summary>
    private const double TargetOfTime = 13, TargetOfMemory = 11;

    /// <summary>
    /// What the lattice of spheres once cost HybridMD in baseline pairs, which is also our target, and the error of its energy.
    /// </summary>
    private const double StatedPairs = 3.8e9, StatedError = 3e-6;

    /// <summary>The tolerance of the solve that the energies of the lattice are compared with.</summary>
    private const double TightTolerance = 1e-8;

    /// <summary>The fewest bodies that take interior charges, so that their process compiles the code of the others.</summary>
    private const int BodiesOfStart = 5;

    private const string Panel = "Random packings, whole process at 1e-5";

    public static void Run(Bench bench)
    {
        Header("Many bodies", "Scene", "Bodies", "Unknowns", "Iterations", "One core", "Baseline pairs", "Target", "Peak memory");
        SuspensionProcess lattice = Measure(bench, Suspension.SphereLattice, 125, targetPairs: StatedPairs);
        Measure(bench, Suspension.Spheres, 64, targetPairs: 1.4e10);
        Tenfold spheres = new(
            Suspension.Spheres,
            Measure(bench, Suspension.Spheres, 100, targetPairs: 2.2e10),
            Measure(bench, Suspension.Spheres, 1000, targetPairs: 2.2e11));
        Tenfold spheroids = MeasureTenfold(bench, Suspension.SpheroidLattice, 64);
        Tenfold rods = MeasureTenfold(bench, Suspension.Rods, 100);
        PrintRatios(bench, [spheres, spheroids, rods]);
        PrintBesideHybridMD(bench, lattice);
        Plot(bench, "GpuBim, spheres", spheres);
        Plot(bench, "GpuBim, rods", rods);
    }

    /// <summary>Solves one scene, and prints its row.</summary>
    private static SuspensionProcess Measure(Bench bench, Suspension kind, int bodies, double? targetPairs = null)
    {
        var run = SuspensionProcess.Run(bench, kind, bodies, Suspension.Tolerance, threads: 1);
        double seconds = bench.Cost(run.Timing);
        Row(
            kind.Name, $"{bodies:#,0}", $"{run.Unknowns:#,0}", $"{run.Iterations}", Time(seconds), bench.InPairs(seconds),
            $"{targetPairs:0.0e0}", Size(run.PeakBytes));
        return run;
    }

    private static Tenfold MeasureTenfold(Bench bench, Suspension kind, int bodies) =>
        new(kind, Measure(bench, kind, bodies), Measure(bench, kind, 10 * bodies));

    /// <summary>
    /// The start of a process weighs more on the smaller scene, which flatters the ratio of time. So that ratio is also given
    /// with the time of a process that solves only a few bodies taken from both.
    /// </summary>
    private static void PrintRatios(Bench bench, Tenfold[] all)
    {
        Console.WriteLine();
        Columns("Ten times the bodies", "Ratio of time", "Without the start", "Target", "Ratio of memory", "Target");
        foreach ((Suspension kind, SuspensionProcess few, SuspensionProcess many) in all)
        {
            Timing OfStart() => SuspensionProcess.Run(bench, kind, BodiesOfStart, Suspension.Tolerance, threads: 1).Timing;
            double start = bench.Cost(Timing.Best(OfStart));
            double ofFew = bench.Cost(few.Timing);
            double ofMany = bench.Cost(many.Timing);
            Row(
                kind.Name, Round(ofMany / ofFew), Round((ofMany - start) / (ofFew - start)), $"{TargetOfTime}",
                Round(many.PeakBytes / few.PeakBytes), $"{TargetOfMemory}");
        }
    }

    /// <summary>HybridMD is asked only for the energy, while our time includes the forces and the error estimate.</summary>
    private static void PrintBesideHybridMD(Bench bench, SuspensionProcess ours)
    {
        Scene scene = Suspension.SphereLattice.Draw(ours.Bodies);
        double tight = bench.Solve(scene, TightTolerance).Energy;
        double Error(double energy) => Math.Abs(energy / tight - 1);
        (double error, double seconds) = (StatedError, StatedPairs / bench.BaselineRate);
        if (Peer.HybridMD.IsPresent)
        {
            (double energy, seconds) = HybridMD.Solve(scene);
            error = Error(energy);
        }

        double ourSeconds = bench.Cost(ours.Timing);
        Console.WriteLine();
        Columns("Spheres on the lattice", "HybridMD", "Baseline pairs", "Its error", "Ours", "Our error", "Ratio");
        Row(
            $"{ours.Bodies}", Time(seconds) + Peer.HybridMD.Mark, bench.InPairs(seconds), $"{error:0e0}", Time(ourSeconds),
            $"{Error(ours.Energy):0e0}", Round(seconds / ourSeconds));
    }

    private static void Plot(Bench bench, string name, Tenfold runs)
    {
        (double, double) Point(SuspensionProcess run) => (run.Bodies, bench.Cost(run.Timing));
        bench.Figures.AddSizes(Panel, name, "bodies", [Point(runs.Few), Point(runs.Many)]);
    }

    /// <summary>The solves of two scenes of one kind, of which the second has ten times the bodies.</summary>
    private sealed record Tenfold(Suspension Kind, SuspensionProcess Few, SuspensionProcess Many);
}
