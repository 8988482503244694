using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Discretization.Interior;
using GpuBim.Operators;
using GpuBim.Solvers.Adaptivity;
using GpuBim.Solvers.Equations;
using GpuBim.Solvers.Quantities;

namespace GpuBim.Solvers;

/// <summary>
/// The adaptive loop: solve, estimate, mark, refine. It ends when the <see cref="ErrorTerms"/> of every scene meet the tolerance.
/// If memory runs out, the iteration stalls or refinement stops helping, it returns its best result with the reason.
/// </summary>
internal sealed class AdaptiveSolver
{
    /// <summary>
    /// A step aims at this share of the tolerance, since the forecast of its gain is good to about a factor of 3.
    /// </summary>
    private const double Aim = 0.3;

    /// <summary>
    /// The shares of the tolerance that the residual and the quadrature are given, before their amplification. They leave room
    /// for the amplification of 3 to 5 that ordinary scenes show, which then need no second step.
    /// </summary>
    private const double ResidualShare = 0.15, QuadratureShare = 0.2;

    /// <summary>
    /// The accuracy of the quadrature of the forces, in tolerances. They are promised to a hundred, and on pairs of spheres and
    /// spheroids their error is a tenth of this accuracy.
    /// </summary>
    private const double ForceQuadrature = 20;

    /// <summary>
    /// A rougher quadrature of the forces than this saves next to nothing, and blurs where a force changes sign.
    /// </summary>
    private const double RoughestForceQuadrature = 1e-4;

    /// <summary>The accuracy in tolerances for the probes, whose potential may be taken next to the surface.</summary>
    private const double ProbeQuadrature = 0.1;

    /// <summary>
    /// The reduced solution only measures an error, so its residual may be this many times that of the full one.
    /// </summary>
    private const double ReducedResidual = 4;

    /// <summary>
    /// A step that is refined on its tails alone takes this share of their energy for the error that the estimate would have
    /// found.
    /// </summary>
    private const double ErrorOfTails = 0.5;

    /// <summary>Rounding keeps a residual or a quadrature from being better than this.</summary>
    private const double BestAccuracy = 1e-14;

    /// <summary>
    /// A looser tolerance gets the residual and the quadrature of this one, since they then cost next to nothing.
    /// </summary>
    private const double LoosestTolerance = 1e-3;

    /// <summary>
    /// The loop gives up after this many steps in a row that do not halve the error. A cut towards a corner gains little, and may
    /// uncover an error that was hidden.
    /// </summary>
    private const int Patience = 4;

    /// <summary>
    /// What the two iterations leave shows in the estimate as if it were error of the mesh, and may be why a step did not halve
    /// it. So each such step tightens the residual by this factor, up to the second in all. The first was enough for two capsules
    /// at a narrow gap.
    /// </summary>
    private const double TighteningPerSetback = 4, MaxTightening = 16;

    /// <summary>Below this error, a single step without progress is put down to rounding, and ends the loop.</summary>
    private const double RoundingPlateau = 1e-10;

    private readonly SolveContext context;
    private readonly SolverOptions options;
    private readonly MemoryBudget budget;
    private readonly ProbeSites probes;
    private readonly Evaluator evaluator;
    private readonly ErrorEstimate rounding;

    /// <summary>The amplification that the residual and the quadrature are chosen for.</summary>
    private Amplification expected = new(1, 1);

    private Outcome? best;
    private double leastError = double.PositiveInfinity;
    private int setbacks;

    /// <summary>The factor by which setbacks have tightened the residual so far.</summary>
    private double tightening = 1;

    private int iterations;

    private AdaptiveSolver(SolveContext context, SolverOptions options, MemoryBudget budget, ProbeSites probes, Method method)
    {
        this.context = context;
        this.options = options;
        this.budget = budget;
        this.probes = probes;
        evaluator = new(context, method, probes);
        rounding = Rounding.OfGaps(context.Problem.Scene.InFreeSpace) with { Probes = probes.Rounding };
        Expect(Amplification.Foreseen(context.Problem, context.Formulation));
    }

    private double Tolerance => options.Tolerance;

    private double Residual => Share(ResidualShare / (expected.OfResidual * tightening));

    private double Accuracy => Share(QuadratureShare / expected.OfQuadrature);

    /// <summary>Solves the scenes of a problem.</summary>
    /// <remarks>Unless a formulation is given, it is the usual one for the problem and the options.</remarks>
    /// <exception cref="DeviceException">Not even the first mesh fits in memory.</exception>
    public static Solution[] Solve(
        Discretizer discretizer,
        Problem problem,
        SolverOptions options,
        IProgress<SolverProgress>? progress,
        CancellationToken cancellation,
        Formulation? formulation = null)
    {
        Rounding.RequireSharpGaps(problem.Scene.InFreeSpace, options.Tolerance);
        using var lease = new DeviceLease(options.Device);
        var job = new Job(lease.Device, progress, cancellation);
        if (discretizer.Method != Method.Bim)
        {
            options = options with { LinearSolver = LinearSolver.Gmres, CrossCheck = false };
        }

        job.Report(SolverStage.Meshing, 0);
        new MemoryBudget(job, options.MemoryLimit, problem.Excitations.Length)
            .RequireAtLeast(discretizer.MinUnknowns(problem, options.Tolerance));
        var probes = new ProbeSites(problem.Scene);
        formulation ??= discretizer.Formulate(problem, options, probes.Outside, job);
        Solution[] solutions = SolveBy(formulation, discretizer, problem, options, probes, job);
        if (formulation.Interior is null || solutions.All(solution => solution.Converged))
        {
            return solutions;
        }

        // Interior charges cannot be refined without end, and patches can.
        try
        {
            Solution[] onPatches = SolveBy(new(problem, alwaysFlux: false), discretizer, problem, options, probes, job);
            return WorstError(onPatches) > WorstError(solutions) ? solutions : onPatches;
        }
        catch (DeviceException error) when (error.IsOutOfMemory)
        {
            return solutions;
        }

        static double WorstError(Solution[] all) => all.Max(solution => solution.ErrorEstimate!.Value.Tolerance);
    }

    /// <summary>Lays the first mesh for a formulation, and runs the loop.</summary>
    private static Solution[] SolveBy(
        Formulation formulation, Discretizer discretizer, Problem problem, SolverOptions options, ProbeSites probes, Job job)
    {
        MemoryBudget Budget() => new(job, options.MemoryLimit, problem.Excitations.Length);
        Budget().RequireAtLeast(formulation.Interior?.Count ?? 0);
        Mesh mesh = discretizer.FirstMesh(problem, formulation, options.Tolerance, probes.Outside, job);

        job = job with
        {
            IsMixed = discretizer.Method == Method.Bim
                && PrecisionChoice.Measured.IsMixed(options.Precision, job.Device, mesh.Count),
            FloatPairs = options.Precision == Precision.Mixed && job.Device.HasSlowDoubles
                ? FloatPairUse.Allowed
                : FloatPairUse.Never,
        };
        MemoryBudget budget = Budget();
        using LayerPotentials potentials = discretizer.Potentials(mesh, job, budget.Reserve);
        using var context = new SolveContext("solve", problem, formulation, options.LinearSolver, potentials, job);
        var solver = new AdaptiveSolver(context, options, budget, probes, discretizer.Method);
        WarmStart? earlier = mesh is MixedMesh ? WarmStart.For(problem, options) : null;
        solver.expected = solver.expected.Max(earlier?.Expected ?? default);
        return solver.Run(new(mesh, earlier?.On(mesh, job)));
    }

    private double Share(double share) => Math.Max(share * Math.Min(Tolerance, LoosestTolerance), BestAccuracy);

    private Solution[] Run(Start start)
    {
        Start? previous = null;
        while (true)
        {
            Next next;
            try
            {
                next = Step(start, mustEstimate: false);
            }
            catch (DeviceException) when (budget.Shortage is string shortage && previous is not null)
            {
                next = new(null, OutOfMemory(shortage));
            }
            catch (ArithmeticException) when (previous is not null)
            {
                next = new(null, "the quadrature of a finer solve broke down");
            }

            if (next.Start is null)
            {
                // A step that failed leaves no result, and the one before may have been refined without one.
                if (best is null)
                {
                    Step(previous ?? start, mustEstimate: true);
                }

                return Finish(best!, next.Obstacle);
            }

            previous = start;
            start = next.Start;
        }
    }

    /// <summary>Solves on one mesh, and says where to go on from or why to stop.</summary>
    private Next Step(Start start, bool mustEstimate)
    {
        Expect(Amplification.Before(start.Mesh, context, probes));
        using var assembly = new Assembly(context, start.Mesh, Accuracy);
        var solver = new DensitySolver(assembly);
        Densities full = solver.Solve(inReducedSpace: false, start.Guess, Residual);
        iterations += full.Iterations;
        if (double.IsNaN(full.Residual) && !mustEstimate)
        {
            return new(null, "the iteration broke down");
        }

        // While the tails alone miss the tolerance, there is no need for the estimate and the forces.
        string? stall = full.Residual <= Residual ? null : Stalled(full);
        var indicators = new ErrorIndicators(full, context.Formulation, context.Job);
        bool tailsMiss = ErrorTerms.ShareOfTails * indicators.TailEnergy > Tolerance && stall is null && !mustEstimate;
        if (tailsMiss && Refine(full, indicators, ErrorOfTails * indicators.TailEnergy) is { Start: not null } early)
        {
            return early;
        }

        Outcome outcome = Estimate(assembly, solver, full, indicators);
        best = best is null || outcome.Error < best.Error ? outcome : best;
        if (outcome.Error <= Tolerance || stall is not null || mustEstimate)
        {
            return new(null, stall ?? "");
        }

        double ofMesh = outcome.Terms.Max(terms => terms.Discretisation.Tolerance);
        bool tightens = Expect(outcome.Amplification);
        if (ofMesh <= Tolerance)
        {
            return tightens ? new(new(start.Mesh, Guess.From(full))) : new(null, Plateau());
        }

        foreach ((Evaluation evaluation, ErrorTerms terms) in outcome.Evaluations.Zip(outcome.Terms))
        {
            indicators.Include(evaluation, probes);
            indicators.IncludeSeams(evaluation, terms.OfCharges);
        }

        return Refine(full, indicators, ofMesh);
    }

    /// <summary>Solves again in the reduced space, evaluates both solutions, and compares them.</summary>
    private Outcome Estimate(Assembly assembly, DensitySolver solver, Densities full, ErrorIndicators indicators)
    {
        Densities reduced = solver.Solve(inReducedSpace: true, Guess.From(full), ReducedResidual * Residual);
        iterations += reduced.Iterations;
        double forceAccuracy = Math.Min(Share(ForceQuadrature / expected.OfQuadrature), RoughestForceQuadrature);
        double probeAccuracy = Share(ProbeQuadrature / expected.OfQuadrature);
        Evaluation[][] both = evaluator.Evaluate([full, reduced], forceAccuracy, probeAccuracy);

        // This comes after all other work on the device, so that it also catches one that failed on the way.
        OperatorCheck.Require(assembly, full);
        Amplification amplification = both[0]
            .Select(evaluation => Amplification.Of(full, evaluation, context.Formulation))
            .Aggregate(Amplification.Before(full.Mesh, context, probes), (a, b) => a.Max(b));
        ErrorTerms[] terms =
        [
            .. both[0].Zip(both[1], (own, other) =>
                ErrorTerms.Of((full, own), other.Solution, indicators.TailEnergy, assembly.Accuracy, amplification, rounding)),
        ];
        var outcome = new Outcome(full, both[0], terms, amplification);
        if (options.CrossCheck && outcome.Error <= Tolerance)
        {
            var difference = new ErrorEstimate(CrossCheck.Difference(assembly, full, Residual), 0);
            ErrorTerms Checked(ErrorTerms own) => own with { Discretisation = own.Discretisation.Max(difference) };
            outcome = outcome with { Terms = Array.ConvertAll(terms, Checked) };
        }

        return outcome;
    }

    /// <summary>
    /// The refined mesh that should bring an error down to the tolerance, unless that is hopeless or too large.
    /// </summary>
    private Next Refine(Densities full, ErrorIndicators indicators, double error)
    {
        setbacks = error < leastError / 2 ? 0 : setbacks + 1;
        tightening = setbacks > 0 ? Math.Min(TighteningPerSetback * tightening, MaxTightening) : tightening;
        leastError = Math.Min(leastError, error);
        if (setbacks >= (leastError < RoundingPlateau ? 1 : Patience) || error < rounding.Tolerance)
        {
            return new(null, Plateau());
        }

        context.Job.Report(SolverStage.Meshing, 0);
        ElementChange[] changes = Marking.Changes(indicators, error / (Aim * Tolerance), Tolerance);
        var refined = new RefinedMesh(full.Mesh, changes, context.Job);
        return budget.WhyNot(refined.Mesh, full.Mesh, context.Potentials.WeightCount) is string shortage
            ? new(null, OutOfMemory(shortage))
            : new(new(refined.Mesh, Guess.From(full).On(refined)));
    }

    /// <summary>
    /// Tightens the residual and the quadrature if an amplification would take them near the tolerance, and says whether it did.
    /// It leaves them otherwise, since a new accuracy makes every near weight new.
    /// </summary>
    private bool Expect(Amplification found)
    {
        const double NearTolerance = 0.7;
        double residual = Residual;
        double accuracy = Accuracy;
        if (found.OfResidual * residual > NearTolerance * Tolerance)
        {
            expected = expected with { OfResidual = found.OfResidual };
        }

        if (ErrorTerms.ShareOfQuadrature * found.OfQuadrature * accuracy > NearTolerance * Tolerance)
        {
            expected = expected with { OfQuadrature = found.OfQuadrature };
        }

        return Residual < residual || Accuracy < accuracy;
    }

    private static string OutOfMemory(string shortage) => $"a finer solve would pass the memory limit ({shortage})";

    private string Stalled(Densities full)
    {
        string name = options.LinearSolver == LinearSolver.Picard ? "Picard's iteration, which GMRES would outrun," : "GMRES";
        return FormattableString.Invariant(
            $"{name} stalled at a residual of {full.Residual:0.0e0} after {full.Iterations} iterations");
    }

    private string Plateau() => best?.Error < Math.Max(RoundingPlateau, 10 * rounding.Tolerance)
        ? "rounding in double precision keeps finer solves from helping"
        : "finer solves do not settle, so the error may be above its estimate";

    private Solution[] Finish(Outcome outcome, string obstacle)
    {
        Mesh mesh = outcome.Densities.Mesh;
        WarmStart? warmStart = mesh is MixedMesh mixed ? new(mixed, Guess.From(outcome.Densities), Tolerance, expected) : null;
        Solution Finished(Evaluation evaluation, ErrorTerms terms)
        {
            double[] charges = outcome.Densities.Whole(evaluation.State);
            return probes.WithInfiniteFields(evaluation.Solution).Judged(terms.Estimate, Tolerance, obstacle) with
            {
                SurfaceCharge = SurfaceCharge(mesh, charges),
                Tiler = Tiler(mesh, charges),
                WarmStart = warmStart,
                Unknowns = mesh.Count,
                Iterations = iterations,
                Device = context.Job.Device.Info.Name,
            };
        }

        return [.. outcome.Evaluations.Zip(outcome.Terms, Finished)];
    }

    /// <summary>The density at the nodes, which interior charges give only if it is asked for.</summary>
    private static LazyList<SurfacePoint> SurfaceCharge(Mesh mesh, double[] charges) => new(() => mesh.SurfaceCharge(charges));

    /// <summary>What draws the bodies, if that is asked for later. It keeps no more than it needs.</summary>
    private static Func<IReadOnlyList<SurfaceTile>> Tiler(Mesh mesh, double[] charges) => () => [.. mesh.Tiles(charges)];

    /// <summary>The mesh of a step, and the solution of the step before on it.</summary>
    private sealed record Start(Mesh Mesh, Guess? Guess);

    /// <summary>The next step, or if there is none, what stands in its way.</summary>
    private sealed record Next(Start? Start, string Obstacle = "");

    /// <summary>A solution with the quantities and the error of each scene.</summary>
    private sealed record Outcome(Densities Densities, Evaluation[] Evaluations, ErrorTerms[] Terms, Amplification Amplification)
    {
        /// <summary>The smallest tolerance that all the scenes meet; infinite if an estimate is not a number.</summary>
        public double Error =>
            Terms.Select(terms => terms.Estimate.Tolerance).Aggregate(Math.Max) is var error && double.IsNaN(error)
            ? double.PositiveInfinity
            : error;
    }
}
