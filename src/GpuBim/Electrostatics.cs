using System.Diagnostics;
using GpuBim.Analytic;
using GpuBim.NearContact;
using GpuBim.Solvers;
using GpuBim.Solvers.Axial;
using GpuBim.Solvers.Charges;
using static GpuBim.EnumNames;

namespace GpuBim;

/// <summary>Solves a scene by any <see cref="Method"/>.</summary>
public static class Electrostatics
{
    /// <summary>
    /// <c>auto</c> takes the second reflection only if the term that it neglects is this many times below the tolerance.
    /// </summary>
    private const double ReflectionMargin = 100;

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
        return Run([scene], method, options ?? new(), progress, cancellation)[0];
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
        return scenes.Length == 0 ? [] : Run(scenes, method, options ?? new(), progress, cancellation);
    }

    private static Solution[] Run(
        Scene[] scenes, Method method, SolverOptions options, IProgress<SolverProgress>? progress, CancellationToken cancellation)
    {
        long start = Stopwatch.GetTimestamp();
        options = options with { Tolerance = options.ToleranceFor(scenes[0]) };
        Solution[] solutions = Choose(Array.ConvertAll(scenes, Units.ToGaussian), method, options, progress, cancellation);
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        Solution Finished(Solution solution, Scene scene) => Units.Restore(
            solution with { Seconds = seconds, Matrices = options.Matrices == false ? null : solution.Matrices }, scene);
        return [.. solutions.Zip(scenes, Finished)];
    }

    private static Solution[] Choose(
        Scene[] scenes, Method method, SolverOptions options, IProgress<SolverProgress>? progress, CancellationToken cancellation)
    {
        // These options exist only in three dimensions, so asking for one asks for that method.
        bool asksForBim = options.CrossCheck || options.LinearSolver == LinearSolver.Picard;
        method = method == Method.Auto && asksForBim ? Method.Bim : method;
        if (method == Method.Auto && !options.NeedsSurfaceCharge && InClosedForm(scenes, options.Tolerance, cancellation) is { } closed)
        {
            return closed;
        }

        method = method != Method.Auto ? method : AxialLadder.Suits(scenes[0]) && IsAxialBest(scenes[0], options) ? Method.Axial : Method.Bim;
        RequireApplicable(scenes[0], method, options);
        return method switch
        {
            Method.Bim => Climb(SurfaceMethod.For(scenes[0], options).Ladder),
            Method.Axial => Climb(AxialLadder.Of),
            Method.Lubrication => ByCharges(scenes, all => LubricationLaw.Solve(all, options, progress, cancellation)),
            Method.Exact => ByCharges(scenes, all => Array.ConvertAll(all, scene => Exact(scene, options.Tolerance))),
            _ => ByCharges(scenes, all => Array.ConvertAll(all, scene => Reflections.Solve(scene, method, cancellation))),
        };

        Solution[] Climb(Ladder ladder) => Refinement.Solve(ladder, new(scenes, options.Matrices), options, progress, cancellation);
    }

    /// <summary>Where neither method applies, the axial one has the wider limits to report.</summary>
    private static bool IsAxialBest(Scene scene, SolverOptions options) =>
        AxialLadder.WhyNot(scene) is null || WhyNot(scene, Method.Bim, options) is not null;

    /// <summary>A method that takes only charges gives Φ first, and from that the charges of the bodies that are held.</summary>
    private static Solution[] ByCharges(Scene[] scenes, Func<Scene[], Solution[]> solve)
    {
        if (scenes is not [Scene scene] || scene.Bodies.All(body => body.Potential is null))
        {
            return solve(scenes);
        }

        SymmetricMatrix phi = solve([scene.WithCharges(scene.Charges)])[0].PotentialMatrix;
        Solution solution = solve([scene.WithCharges(Problem.ChargesOf(scene, phi, new double[phi.Size]))])[0];
        return [solution with { Potentials = [.. scene.Bodies.Zip(solution.Potentials, (body, found) => body.Potential ?? found)] }];
    }

    /// <summary>The solutions by a closed form that meets the tolerance, or null if none does.</summary>
    private static Solution[]? InClosedForm(Scene[] scenes, double tolerance, CancellationToken cancellation)
    {
        Scene first = scenes[0];
        if (BeyondClosedForms(first) is not null)
        {
            return null;
        }

        if (ExactSpheres.WhyNot(first) is null)
        {
            Solution[] exact = ByCharges(scenes, all => Array.ConvertAll(all, scene => Exact(scene, tolerance)));
            return exact.All(solution => solution.Converged) || AxialLadder.WhyNot(first) is not null ? exact : null;
        }

        if (first.Bodies.Count != 2
            || first.LeastGap(0, 1) < 4 * first.Bodies.Max(body => body.Shape.OuterRadius)
            || Reflections.WhyNot(first) is not null)
        {
            return null;
        }

        Solution[] reflected =
            ByCharges(scenes, all => Array.ConvertAll(all, scene => Reflections.Solve(scene, Method.Reflection2, cancellation)));
        return reflected.All(solution => ReflectionMargin * solution.ErrorEstimate?.Tolerance <= tolerance) ? reflected : null;
    }

    private static Solution Exact(Scene scene, double tolerance)
    {
        Solution solution = ExactSpheres.Solve(scene);
        return solution.Judged(solution.ErrorEstimate ?? default, tolerance, "rounding in double precision limits the series");
    }

    private static string? BeyondClosedForms(Scene scene) =>
        scene.Field == default && scene is { GroundPlane: null, Probes.Count: 0, AsksForPolarizability: false }
            ? null
            : "it takes no field, ground plane, probes or polarisability";

    private static string? WhyNot(Scene scene, Method method, SolverOptions options) => method switch
    {
        Method.Bim => SurfaceMethod.For(scene, options).WhyNot,
        Method.Axial => AxialLadder.WhyNot(scene),
        not (Method.Auto or Method.Table) when BeyondClosedForms(scene) is string reason => reason,
        Method.Lubrication => LubricationLaw.WhyNot(scene),
        Method.Exact => ExactSpheres.WhyNot(scene),
        Method.Reflection1 or Method.Reflection2 => Reflections.WhyNot(scene),
        _ => "it needs a table, which PairTable loads",
    };

    private static void RequireApplicable(Scene scene, Method method, SolverOptions options)
    {
        if (WhyNot(scene, method, options) is string reason)
        {
            string[] others = [.. Enum.GetValues<Method>().Where(other => WhyNot(scene, other, options) is null).Select(NameOf)];
            string cure = others.Length == 0 ? "no other method does either" : $"use one that does: {string.Join(", ", others)}";
            throw new InvalidInputException($"the method {NameOf(method)} does not apply, as {reason}; {cure}.");
        }
    }
}
