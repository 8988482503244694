using GpuBim.Devices;
using GpuBim.Solvers.Charges;
using GpuBim.Solvers.Linear;

namespace GpuBim.Solvers;

/// <summary>One step of a ladder of ever finer solves.</summary>
/// <param name="Level">What it found; null if it could not be taken.</param>
/// <param name="Iterations">What it cost the linear solver.</param>
/// <param name="Obstacle">What stands in the way of a finer step, if anything does.</param>
internal sealed record Rung(Level? Level, int Iterations = 0, string? Obstacle = null)
{
    /// <summary>How many steps in a row may fail to halve the estimate before the climb is given up.</summary>
    public int Patience { get; init; } = 2;

    /// <summary>The step that a linear solve gave, which is the last if that stalled short of its residual.</summary>
    public static Rung After(LinearSolution linear, double residual, LinearSolver solver, Level level)
    {
        string name = solver == LinearSolver.Picard ? "Picard's iteration, which GMRES would outrun," : "GMRES";
        string stall = FormattableString.Invariant(
            $"{name} stalled at a residual of {linear.Residual:0.0e0} after {linear.Iterations} iterations");
        return new(level, linear.Iterations, linear.Residual <= residual ? null : stall);
    }
}

/// <summary>The solves of one method at ever finer resolution, made as they are asked for.</summary>
internal delegate IEnumerable<Rung> Ladder(Problem problem, SolverOptions options, Job job);

/// <summary>
/// Climbs a ladder until the error estimate meets the tolerance; failing that, returns the best result with the reason.
/// </summary>
internal static class Refinement
{
    /// <summary>Below this error, a lack of progress is put down to rounding.</summary>
    private const double RoundingPlateau = 1e-10;

    /// <summary>Solves the scenes of a problem.</summary>
    public static Solution[] Solve(
        Ladder ladder,
        Problem problem,
        SolverOptions options,
        IProgress<SolverProgress>? progress,
        CancellationToken cancellation)
    {
        Rounding.RequireSharpGaps(problem.Space, options.Tolerance);
        using var lease = new DeviceLease(options.Device);
        var job = new Job(lease.Device, progress, cancellation);
        job = job with { IsMixed = PrecisionChoice.Measured.IsMixed(options.Precision, job.Device) };
        ErrorEstimate floor = Rounding.OfGaps(problem.Space) with { Probes = problem.Probes.Rounding };
        (Level best, int iterations, string obstacle) = Climb(ladder(problem, options, job), floor, options.Tolerance);
        return
        [
            .. best.Solutions.Select((solution, k) =>
                problem.Probes.WithInfiniteFields(solution).Judged(best.Estimates![k], options.Tolerance, obstacle) with
                {
                    SurfaceCharge = best.Responses.SurfaceCharge(k),
                    Tiler = best.Responses.Tiler(k),
                    Unknowns = best.Nodes.Count,
                    Iterations = iterations,
                    Device = job.Device.Info.Name,
                }),
        ];
    }

    private static (Level Best, int Iterations, string Obstacle) Climb(
        IEnumerable<Rung> rungs, ErrorEstimate floor, double tolerance)
    {
        (Level? best, int iterations, int setbacks) = (null, 0, 0);
        foreach (Rung rung in rungs)
        {
            (Level? level, int cost, string? obstacle) = rung;
            iterations += cost;
            if (level?.Estimates is not null)
            {
                level.Admit(solution => solution.ForceScale == 0 ? floor with { Forces = 0 } : floor);
                setbacks = level.Tolerance > best?.Tolerance / 2 ? setbacks + 1 : 0;
                best = best is null || level.Tolerance < best.Tolerance ? level : best;
            }

            if (best is not null && (best.Tolerance <= tolerance || obstacle is not null || setbacks == rung.Patience))
            {
                string plateau = best.Tolerance < Math.Max(RoundingPlateau, 10 * floor.Tolerance)
                    ? "rounding in double precision keeps finer solves from helping"
                    : "finer solves do not settle, so the error may be above its estimate";
                return (best, iterations, obstacle ?? plateau);
            }
        }

        return (best!, iterations, "the finest resolution was reached");
    }
}
