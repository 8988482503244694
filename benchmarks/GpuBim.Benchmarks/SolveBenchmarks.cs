using System.Diagnostics;
using BenchmarkDotNet.Attributes;
using GpuBim.Analytic;

namespace GpuBim.Benchmarks;

/// <summary>
/// Whole solves at tolerance 1e-8, error estimate included, for κ = 4 and the sphere of equal area with charges 1 and 2.
/// </summary>
public class SolveBenchmarks : BaselineBenchmarks
{
    private static readonly SpheroidSpherePair Oblique = new(4, SpheroidTheory.EqualAreaRadius(new(1, 4)), PsiDegrees: 45);
    private static readonly SolverOptions OneCore = new() { Device = Device.Open("cpu", threads: 1) };
    private static readonly SolverOptions AllCores = new() { Device = Device.Open("cpu") };

    /// <summary>The stages of the README's case.</summary>
    internal static StageClock Stages { get; } = new();

    /// <summary>The README's case.</summary>
    [Benchmark(Description = "ψ = 45°, s = 0.01, one core")]
    public Solution MainOnOneCore() =>
        Stages.Time(progress => BoundaryIntegralSolver.Solve(Oblique.At(0.01, 1, 2), OneCore, progress));

    /// <summary>The same on every core.</summary>
    [Benchmark(Description = "ψ = 45°, s = 0.01, all cores")]
    public Solution MainOnAllCores() => BoundaryIntegralSolver.Solve(Oblique.At(0.01, 1, 2), AllCores);

    /// <summary>The same as a command, with start-up and compilation.</summary>
    [Benchmark(Description = "ψ = 45°, s = 0.01, one thread, whole process")]
    public string MainAsAProcess()
    {
        string[] command = "pair --kappa 4 --psi 45 --separation 0.01 --charges 1,2 --device cpu --threads 1".Split(' ');
        string assembly = Path.Combine(AppContext.BaseDirectory, "gpubim.dll");
        var start = new ProcessStartInfo("dotnet", [assembly, .. command]) { RedirectStandardOutput = true };
        using Process tool = Process.Start(start)!;
        string table = tool.StandardOutput.ReadToEnd();
        tool.WaitForExit();
        return tool.ExitCode == 0 ? table : throw new InvalidOperationException("The tool failed.");
    }

    /// <summary>Near contact.</summary>
    [Benchmark(Description = "ψ = 45°, s = 1e-6, one core")]
    public Solution NearContact() => BoundaryIntegralSolver.Solve(Oblique.At(1e-6, 1, 2), OneCore);

    /// <summary>On the axis, at the tolerance that the method is made for.</summary>
    [Benchmark(Description = "axial, s = 1e-8, tol 1e-10, one core")]
    public Solution Axial() =>
        Electrostatics.Solve((Oblique with { PsiDegrees = 0 }).At(1e-8, 1, 2), Method.Axial, OneCore with { Tolerance = 1e-10 });
}
