using System.Diagnostics;
using GpuBim.Analytic;
using GpuBim.NearContact;
using GpuBim.Solvers;
using GpuBim.Solvers.Axial;
using GpuBim.Solvers.Surface;
using static GpuBim.MethodNames;

namespace GpuBim;

/// <summary>Solves a scene by any <see cref="Method"/>.</summary>
public static class Electrostatics
{
    /// <summary>
    /// <c>auto</c> takes the second reflection only if the term that it neglects is this many times below the tolerance.
    /// </summary>
    private const double ReflectionMargin = 100;

    /// <summary>Solves a scene to the tolerance, or as near to it as possible: see <see cref="Solution.Converged"/>.</summary>
    /// <param name="scene">The conductors and their charges.</param>
    /// <param name="method">How to solve it.</param>
    /// <param name="options">The tolerance and the device; by default 1e-8 and <c>auto</c>.</param>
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
        return Run([scene], method, options ?? new(), progress, cancellation)[0];
    }

    /// <summary>Solves one geometry for several sets of charges, at little more than the cost of one.</summary>
    /// <param name="scene">The conductors; their own charges are not used.</param>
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
        return scenes.Length == 0 ? [] : Run(scenes, method, options ?? new(), progress, cancellation);
    }

    private static Solution[] Run(
        Scene[] scenes, Method method, SolverOptions options, IProgress<SolverProgress>? progress, CancellationToken cancellation)
    {
        long start = Stopwatch.GetTimestamp();

        // These options exist only in three dimensions, so asking for one asks for that method.
        bool asksForBim = options.CrossCheck || options.LinearSolver == LinearSolver.Picard;
        method = method == Method.Auto && asksForBim ? Method.Bim : method;
        Solution[]? solutions = method == Method.Auto ? InClosedForm(scenes, options.Tolerance, cancellation) : null;
        if (solutions is null)
        {
            method = method != Method.Auto ? method : AxialLadder.Suits(scenes[0]) ? Method.Axial : Method.Bim;
            RequireApplicable(scenes[0], method);
            solutions = method switch
            {
                Method.Bim => Refinement.Solve(SurfaceLadder.Of, scenes, options, progress, cancellation),
                Method.Axial => Refinement.Solve(AxialLadder.Of, scenes, options, progress, cancellation),
                Method.Lubrication => LubricationLaw.Solve(scenes, options, progress, cancellation),
                Method.Exact => Array.ConvertAll(scenes, scene => Exact(scene, options.Tolerance)),
                _ => Array.ConvertAll(scenes, scene => Reflections.Solve(scene, method, cancellation)),
            };
        }

        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        return Array.ConvertAll(solutions, solution => solution with { Seconds = seconds });
    }

    /// <summary>The solutions by a closed form that meets the tolerance, or null if none does.</summary>
    private static Solution[]? InClosedForm(Scene[] scenes, double tolerance, CancellationToken cancellation)
    {
        Scene first = scenes[0];
        if (ExactSpheres.WhyNot(first) is null)
        {
            Solution[] exact = Array.ConvertAll(scenes, scene => Exact(scene, tolerance));
            return exact.All(solution => solution.Converged) || AxialLadder.WhyNot(first) is not null ? exact : null;
        }

        if (first.Bodies.Count != 2
            || first.LeastGap(0, 1) < 4 * first.Bodies.Max(body => body.Shape.OuterRadius)
            || Reflections.WhyNot(first) is not null)
        {
            return null;
        }

        Solution[] reflected = Array.ConvertAll(scenes, scene => Reflections.Solve(scene, Method.Reflection2, cancellation));
        return reflected.All(solution => ReflectionMargin * solution.ErrorEstimate?.Tolerance <= tolerance) ? reflected : null;
    }

    private static Solution Exact(Scene scene, double tolerance)
    {
        Solution solution = ExactSpheres.Solve(scene);
        return solution.Judged(solution.ErrorEstimate ?? default, tolerance, "rounding in double precision limits the series");
    }

    private static string? WhyNot(Scene scene, Method method) => method switch
    {
        Method.Bim => SurfaceLadder.WhyNot(scene),
        Method.Axial => AxialLadder.WhyNot(scene),
        Method.Lubrication => LubricationLaw.WhyNot(scene),
        Method.Exact => ExactSpheres.WhyNot(scene),
        Method.Reflection1 or Method.Reflection2 => Reflections.WhyNot(scene),
        _ => "it needs a table, which PairTable loads",
    };

    private static void RequireApplicable(Scene scene, Method method)
    {
        if (WhyNot(scene, method) is string reason)
        {
            string[] others = [.. Enum.GetValues<Method>().Where(other => WhyNot(scene, other) is null).Select(NameOf)];
            string cure = others.Length == 0 ? "no other method does either" : $"use one that does: {string.Join(", ", others)}";
            throw new InvalidInputException($"the method {NameOf(method)} does not apply, as {reason}; {cure}.");
        }
    }
}
