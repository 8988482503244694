using GpuBim.Analytic;

namespace GpuBim.Benchmarks.Sections;

/// <summary>Whole solves, error estimate included, for κ = 4 and the sphere of equal area with charges 1 and 2.</summary>
internal static class SpheroidAndSphere
{
    private const double Tolerance = 1e-8;

    public static SpheroidSpherePair Oblique { get; } = new(4, SpheroidTheory.EqualAreaRadius(new(1, 4)), psiDegrees: 45);

    public static void Run(Bench bench)
    {
        Header("A spheroid and a sphere", "Case", "One core", "Baseline pairs", "Two cores, elapsed", "Speed-up");
        using Device both = Device.Open(bench.Device.Info.Name, threads: 2);
        (string, Scene, Method, double)[] cases =
        [
            ("ψ = 45°, separation 0.01", Oblique.At(0.01, 1, 2), Method.Bim, Tolerance),
            ("ψ = 45°, separation 1e-6", Oblique.At(1e-6, 1, 2), Method.Bim, Tolerance),
            ("`axial`, separation 1e-8, `tol` 1e-10", (Oblique with { PsiDegrees = 0 }).At(1e-8, 1, 2), Method.Axial, 1e-10),
        ];
        foreach ((string name, Scene scene, Method method, double tolerance) in cases)
        {
            bench.Solve(scene, tolerance, method);
            Timing one = Timing.Warm(() => bench.Solve(scene, tolerance, method));
            Timing two = Timing.Warm(() => Electrostatics.Solve(scene, method, new() { Device = both, Tolerance = tolerance }));
            Row(name, Time(bench.Cost(one)), bench.InPairs(bench.Cost(one)), Time(two.Elapsed), Round(one.Elapsed / two.Elapsed));
        }

        string command = $"pair --kappa 4 --psi 45 --separation 0.01 --charges 1,2 --device {bench.Device.Info.Name} --threads 1";
        double whole = bench.Cost(Timing.Best(() => Child.RunAssembly("gpubim.dll", command.Split(' ')).Timing));
        Row("The first as a whole process", Time(whole), bench.InPairs(whole), "", "");
        Stages(bench);
    }

    private static void Stages(Bench bench)
    {
        var clock = new StageClock();
        var options = new SolverOptions { Device = bench.Device, Tolerance = Tolerance };
        Timing.Warm(() => clock.Time(progress => BoundaryIntegralSolver.Solve(Oblique.At(0.01, 1, 2), options, progress)));
        Console.WriteLine();
        Columns("Stage of the first", "Elapsed", "Baseline pairs");
        foreach ((SolverStage stage, double seconds) in clock.Medians)
        {
            Row($"{stage}", Time(seconds), bench.InPairs(seconds));
        }
    }
}
