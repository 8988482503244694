using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Geometry;
using GpuBim.Operators.Near;
using GpuBim.Solvers.Linear;

namespace GpuBim.Solvers.Surface;

/// <summary>
/// Solves at rising order until the error estimate meets the tolerance. If the order runs out first, it refines the mesh and
/// climbs again. If it cannot go on, it returns the best result so far with the reason.
/// </summary>
internal sealed class Refinement(Scene scene, SolverOptions options, Job job)
{
    /// <summary>The tails that the successive meshes allow; see <see cref="Mesh.Of"/>.</summary>
    private static readonly double[] MeshTails = [Tune.Get("TAIL", 3e-5), 3e-7];

    /// <summary>A body has at least eight patches.</summary>
    private const int LeastPatches = 8;

    private readonly MemoryBudget budget = new(job.Device, options.MemoryLimit);
    private (SurfaceSolution Level, ErrorEstimate Estimate)? best;
    private int iterations;

    public Solution Run()
    {
        job.Report(SolverStage.Meshing, 0);
        Mirrors mirrors = Tune.Get("NOMIRROR", 0) > 0 ? Mirrors.None : Mirrors.Of([.. scene.Bodies.Select(body => body.Surface)]);
        Resolution resolution = Resolution.For(options.Tolerance);
        RefuseIf(budget.WhyNot(LeastPatches * scene.Bodies.Count / mirrors.Images, scene.Bodies.Count, resolution.Next.Order));
        Mesh mesh = Mesh.Of(scene, mirrors, MeshTails[0], job.Device.Workers, job.Cancellation);
        RefuseIf(budget.WhyNot(mesh.Patches.Count, scene.Bodies.Count, resolution.Next.Order));
        string? obstacle = Climb(mesh, ref resolution);
        foreach (double tail in MeshTails.Skip(1).TakeWhile(_ => obstacle is null && !IsMet))
        {
            job.Report(SolverStage.Meshing, 0);
            (mesh, resolution) = (mesh.Refined(tail, job.Device.Workers, job.Cancellation), resolution with { Order = resolution.Order - 4 });
            obstacle = Climb(mesh, ref resolution);
        }

        (SurfaceSolution level, ErrorEstimate estimate) = best!.Value;
        Solution solution = level.Solution with { SurfaceCharge = level.SurfaceCharge(), Unknowns = level.Nodes.Count, Iterations = iterations };
        return solution.Judged(estimate, options.Tolerance, obstacle ?? "the finest resolution was reached");
    }

    private bool IsMet => best?.Estimate.Tolerance <= options.Tolerance;

    /// <summary>Raises the order on one mesh, and returns what stands in the way of any further solve, if anything does.</summary>
    private string? Climb(Mesh mesh, ref Resolution resolution)
    {
        for (SurfaceSolution? coarser = null; ; resolution = resolution.Next)
        {
            job.Report(SolverStage.Planning, mesh.Patches.Count * resolution.Order * resolution.Order);
            var pairs = new NearPairs(new Nodes(mesh, resolution.Order), resolution.Quadrature, job.Device.Workers, job.Cancellation);

            // The first solve on a mesh is of no use without the second.
            int order = coarser is null ? resolution.Next.Order : resolution.Order;
            if (budget.WhyNot(mesh, order, (double)pairs.Count / pairs.Nodes.Blocks) is string shortage && (coarser is null || best is not null))
            {
                RefuseIf(best is null ? shortage : null);
                return $"a finer solve would pass the memory limit ({shortage}), so allow more memory";
            }

            var level = new SurfaceSolution(pairs, resolution, coarser, options.LinearSolver, job);
            iterations += level.Linear.Iterations;
            if (Tune.Get("LOG", 0) > 0) { Console.Error.WriteLine($"  p {resolution.Order} patches {mesh.Patches.Count} facing {mesh.FacingPairs.Count} N {level.Nodes.Count} its {level.Linear.Iterations} phi {level.Solution.PotentialMatrix[0, 0]:R} F {level.Solution.Forces[0]}"); }
            if (coarser is not null && Assess(level, coarser, pairs) is var obstacle && (obstacle is not null || IsMet || !resolution.CanRise))
            {
                return obstacle;
            }

            coarser = level;
        }
    }

    /// <summary>Estimates the error of a solve and keeps it if it is the best; returns what makes refining pointless, if anything does.</summary>
    private string? Assess(SurfaceSolution level, SurfaceSolution coarser, NearPairs pairs)
    {
        ErrorEstimate floor = Rounding.Floor(level.Solution), estimate = level.Estimate(coarser).Max(floor);
        bool stalled = !(level.Linear.Residual <= level.Resolution.Residual);
        if (stalled)
        {
            estimate = estimate.Max(new(level.Linear.Residual, ErrorEstimate.ForceAllowance * level.Linear.Residual));
        }

        if (options.CrossCheck && estimate.Tolerance <= options.Tolerance)
        {
            estimate = estimate.Max(new(level.CrossCheck(pairs, options.LinearSolver, job), 0));
        }

        bool improved = !(estimate.Tolerance > best?.Estimate.Tolerance / 2);
        best = estimate.Tolerance >= best?.Estimate.Tolerance ? best : (level, estimate);
        return stalled ? Stall(level.Linear)
            : estimate.Tolerance <= 3 * floor.Tolerance && floor.Tolerance > options.Tolerance ? Rounding.Obstacle
            : !improved && level.Resolution.Accuracy < 1e-13 ? Rounding.Obstacle
            : null;
    }

    private string Stall(LinearSolution linear)
    {
        (string name, string cure) = options.LinearSolver == LinearSolver.Picard ? ("Picard's iteration", ", so use GMRES") : ("GMRES", "");
        return FormattableString.Invariant($"{name} stalled at a residual of {linear.Residual:0.0e0} after {linear.Iterations} iterations{cure}");
    }

    private void RefuseIf(string? shortage)
    {
        if (shortage is not null)
        {
            throw new DeviceException(
                $"the problem is too large for the memory of {job.Device.Info.Name}: {shortage}; loosen the tolerance, or allow more memory.");
        }
    }
}
