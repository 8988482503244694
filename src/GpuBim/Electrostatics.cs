using System.Diagnostics;
using GpuBim.Methods;

namespace GpuBim;

/// <summary>Solves a scene by any <see cref="Method"/>.</summary>
public static class Electrostatics
{
    /// <summary>Solves a scene to the tolerance, or as near to it as possible: see <see cref="Solution.Converged"/>.</summary>
    /// <param name="scene">The conductors and what acts on them.</param>
    /// <param name="method">How to solve it.</param>
    /// <param name="options">The tolerance and the device; by default that for the scene's shapes, and <c>auto</c>.</param>
    /// <param name="progress">Told of each stage and iteration, on the calling thread.</param>
    /// <param name="cancellation">Stops the solve with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InvalidInputException">
    /// The method does not apply to the scene; the message names those that do.
    /// </exception>
    /// <exception cref="DeviceException">The problem is too large for the device's memory, or the device failed.</exception>
    public static Solution Solve(
        Scene scene,
        Method method = Method.Auto,
        SolverOptions? options = null,
        IProgress<SolverProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(scene);
        return Run(new([scene], options ?? new(), progress, cancellation), method)[0];
    }

    /// <summary>Solves one geometry for several sets of charges, at little more than the cost of one.</summary>
    /// <param name="scene">The conductors; their own charges and potentials are not used.</param>
    /// <param name="chargeSets">For each solution, the charge of each body.</param>
    /// <param name="method">How to solve it.</param>
    /// <param name="options">The tolerance, which holds for each set, and the device.</param>
    /// <param name="progress">Told of each stage and iteration, on the calling thread.</param>
    /// <param name="cancellation">Stops the solve with an <see cref="OperationCanceledException"/>.</param>
    /// <inheritdoc cref="Solve" path="/exception"/>
    public static IReadOnlyList<Solution> SolveForCharges(
        Scene scene,
        IEnumerable<IReadOnlyList<double>> chargeSets,
        Method method = Method.Auto,
        SolverOptions? options = null,
        IProgress<SolverProgress>? progress = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(scene);
        Scene[] scenes = [.. chargeSets.Select(scene.WithCharges)];
        return scenes.Length == 0 ? [] : Run(new(scenes, options ?? new(), progress, cancellation), method);
    }

    /// <summary>Every method works with 4πε₀ = 1, a tolerance that is set, and no surface below the ground plane.</summary>
    private static Solution[] Run(Request given, Method method)
    {
        long start = Stopwatch.GetTimestamp();
        Request request = given with
        {
            Scenes = Array.ConvertAll(given.Scenes, scene => Units.ToGaussian(scene).AboveGround()),
            Options = given.Options with { Tolerance = given.Options.ToleranceFor(given.Scene) },
        };
        Solution[] solutions = method == Method.Auto ? AutoMethod.Solve(request) : request.SolveBy(method);
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        string[] ofMeshes =
            [.. given.Scene.Logs.SelectMany(log => log.Warnings).Distinct()];
        Solution Finished(Solution solution) => solution with
        {
            Seconds = seconds,
            Matrices = given.Options.Matrices == false ? null : solution.Matrices,
            Warnings = [.. ofMeshes, .. solution.Warnings],
        };
        return [.. solutions.Select(Finished).Zip(given.Scenes, Units.Restore)];
    }
}
