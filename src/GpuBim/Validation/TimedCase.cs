using System.Diagnostics;
using GpuBim.Analytic;

namespace GpuBim.Validation;

/// <summary>The elapsed seconds of a case on a device and on <c>cpu</c>.</summary>
/// <param name="First">The first run on the device, which compiles the kernels that no earlier case needed.</param>
/// <param name="Warm">The better of two runs on the device.</param>
/// <param name="OnCpu">The better of two runs on <c>cpu</c>.</param>
/// <param name="Agrees">Whether both converged, to results that are within their errors of each other.</param>
internal sealed record CaseTimes(double First, double Warm, double OnCpu, bool Agrees);

/// <summary>A case of <c>gpubim benchmark</c>.</summary>
/// <param name="Name">What the report calls it.</param>
/// <param name="Solve">Solves it, and returns one number of the result with the error that it may have.</param>
internal sealed record TimedCase(string Name, Func<SolverOptions, CancellationToken, TimedCase.Answer> Solve)
{
    /// <summary>The cases, from the quickest to the slowest.</summary>
    public static IReadOnlyList<TimedCase> All { get; } =
    [
        Of("κ = 4, ψ = 45°, separation 0.01, tol 1e-8", () => Oblique.At(0.01, 1, 2), 1e-8),
        Of("κ = 4, ψ = 45°, separation 1e-6, tol 1e-6", () => Oblique.At(1e-6, 1, 2), 1e-6),
        Of("27 spheroids, tol 1e-5", () => SpheroidLattice.Of(27), 1e-5),
        new("δ for κ = 4, ψ = 45°, tol 1e-6", FitDelta),
        Of("200 spheroids, tol 1e-5", () => SpheroidLattice.Of(200), 1e-5),
    ];

    private static SpheroidSpherePair Oblique => new(4, SpheroidTheory.EqualAreaRadius(new(1, 4)), psiDegrees: 45);

    /// <summary>Times the case. If the device of the options is <c>cpu</c> itself, it is timed only once over.</summary>
    public CaseTimes Time(SolverOptions options, Device cpu, CancellationToken cancellation)
    {
        Runs onDevice = RunTwice(options, cancellation);
        Runs onCpu = options.Device!.Info.Name == cpu.Info.Name ? onDevice : RunTwice(new() { Device = cpu }, cancellation);
        bool agrees = Math.Abs(onDevice.Answer.Value - onCpu.Answer.Value) <= 2 * onCpu.Answer.Error;
        return new(onDevice.First, onDevice.Best, onCpu.Best, agrees && onDevice.Answer.Converged && onCpu.Answer.Converged);
    }

    /// <summary>The answer is the force on the first body along x, which the promise holds to 100 times the tolerance.</summary>
    private static TimedCase Of(string name, Func<Scene> scene, double tolerance) => new(name, (options, cancellation) =>
    {
        Solution solution = BoundaryIntegralSolver.Solve(scene(), options with { Tolerance = tolerance }, null, cancellation);
        return new(solution.Forces[0].X, 100 * tolerance * solution.ForceScale, solution.Converged);
    });

    private static Answer FitDelta(SolverOptions options, CancellationToken cancellation)
    {
        ContactConstants fit = ContactConstants.Fit(Oblique, options with { Tolerance = 1e-6 }, null, cancellation);
        return new(fit.Delta, fit.DeltaUncertainty, fit.Converged);
    }

    private Runs RunTwice(SolverOptions options, CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        Solve(options, cancellation);
        double first = clock.Elapsed.TotalSeconds;
        clock.Restart();
        Answer answer = Solve(options, cancellation);
        return new(first, Math.Min(first, clock.Elapsed.TotalSeconds), answer);
    }

    internal readonly record struct Answer(double Value, double Error, bool Converged);

    private readonly record struct Runs(double First, double Best, Answer Answer);
}
