using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Geometry;
using GpuBim.Kernels.Launching;
using GpuBim.Numerics;
using GpuBim.Operators;
using GpuBim.Operators.Near;
using GpuBim.Solvers.Linear;

namespace GpuBim.Solvers.Surface;

/// <summary>The three-dimensional solves: rising orders on one mesh and, if the order runs out, on a finer one.</summary>
internal sealed class SurfaceLadder(IReadOnlyList<Scene> scenes, SolverOptions options, Job job)
{
    private const double NarrowestGap = 1e-9, MostAspect = 100;

    /// <summary>A body has at least eight patches, and each is near itself and at least three others.</summary>
    private const int LeastPatches = 8, LeastNearPatches = 4;

    /// <summary>The doubles that a node takes apart from its near weights, and that it takes for each right-hand side.</summary>
    private const int PerNode = 100, PerColumn = 80;

    /// <summary>The tails that the two meshes allow; see <see cref="Mesh.Of"/>.</summary>
    private const double FirstTail = 2e-5, SecondTail = 3e-7;

    private readonly MemoryBudget budget = new(job.Device, options.MemoryLimit);
    private readonly double leverage = scenes[0].Surfaces.Max(surface => Leverage(surface.SemiAxes));
    private bool hasResult;

    private Scene Scene => scenes[0];

    public static string? WhyNot(Scene scene) => Limits.Passed(scene, NarrowestGap, MostAspect);

    public static IEnumerable<Rung> Of(IReadOnlyList<Scene> scenes, SolverOptions options, Job job) =>
        new SurfaceLadder(scenes, options, job).Rungs();

    /// <summary>
    /// How much more a residual can move a slender body's potential than a round one's. The residual is a flux into the body,
    /// which may run its whole length through its narrowest section: a √(ab)/(bc) for semi-axes a ≥ b ≥ c. The first factor of
    /// eight is within the margin of <see cref="Resolution"/>.
    /// </summary>
    private static double Leverage(Vector3D semiAxes)
    {
        double[] sorted = [semiAxes.X, semiAxes.Y, semiAxes.Z];
        Array.Sort(sorted);
        return Math.Max(1, sorted[2] / sorted[0] * Math.Sqrt(sorted[2] / sorted[1]) / 8);
    }

    private IEnumerable<Rung> Rungs()
    {
        job.Report(SolverStage.Meshing, 0);
        Mirrors mirrors = Mirrors.Of(Scene.Surfaces);
        int leastOrder = Resolution.For(options.Tolerance, narrowGap: false).Next.Order;
        if (Shortage(LeastPatches * Scene.Bodies.Count / mirrors.Images, leastOrder, LeastNearPatches) is string shortage)
        {
            yield return budget.Stop(shortage, hasResult);
            yield break;
        }

        Mesh mesh = Mesh.Of(Scene, mirrors, FirstTail, job.Device.Workers, job.Cancellation);
        Resolution[] resolutions = [.. Resolution.For(options.Tolerance, mesh.HasNarrowGap).AndFiner()];
        foreach (Rung rung in Rungs(mesh, resolutions))
        {
            yield return rung;
        }

        job.Report(SolverStage.Meshing, 0);
        Resolution again = resolutions[^1] with { Order = resolutions[^1].Order - 4 };
        foreach (Rung rung in Rungs(mesh.Refined(SecondTail, job.Device.Workers, job.Cancellation), again.AndFiner()))
        {
            yield return rung;
        }
    }

    private IEnumerable<Rung> Rungs(Mesh mesh, IEnumerable<Resolution> resolutions)
    {
        (Level? coarser, SurfaceLoads? loads) = (null, null);
        foreach (Resolution resolution in resolutions)
        {
            job.Report(SolverStage.Planning, mesh.Patches.Count * resolution.Order * resolution.Order);
            var pairs = new NearPairs(
                new Nodes(mesh, resolution.Order), resolution.Quadrature, job.Device.Workers, job.Cancellation);

            // The first solve on a mesh is of no use without the second, so the two are judged together.
            int order = coarser is null ? resolution.Next.Order : resolution.Order;
            bool mustFit = coarser is null || hasResult;
            if (mustFit && Shortage(mesh.Patches.Count, order, (double)pairs.Count / pairs.Nodes.Blocks) is string shortage)
            {
                yield return budget.Stop(shortage, hasResult);
                yield break;
            }

            loads ??= new(pairs.NearAnotherBody(), job);
            Rung rung = Solve(pairs, resolution, coarser, loads);
            hasResult |= coarser is not null;
            coarser = rung.Level;
            yield return rung;
        }
    }

    private Rung Solve(NearPairs pairs, Resolution resolution, Level? coarser, SurfaceLoads loads)
    {
        var lone = new LoneCharges(pairs.Nodes, job);
        double residual = resolution.Residual(leverage);
        LinearSolution Solve(LayerForm form, double[][] rightHandSides, double[][]? guesses)
        {
            using var equation = new CompletedEquation(pairs, form, lone, job);
            return equation.Solve(rightHandSides, guesses, residual, options.LinearSolver);
        }

        LinearSolution linear = Solve(
            LayerForm.Adjoint, lone.InducedDensities, coarser is null ? null : Resample(coarser.Charges, pairs.Nodes));
        job.Report(SolverStage.Forces, pairs.Nodes.Count);
        var charges = new UnitCharges(lone, linear.Solutions);
        var level = new Level(charges, scenes, Method.Bim, loads.At(pairs.Nodes, charges, resolution.Accuracy), coarser);

        // Two solves may both miss a slow mode and agree, so the residual itself must count.
        double unsolved = leverage * linear.Residual;
        level.Admit(solution => new(unsolved, solution.ForceScale == 0 ? 0 : ErrorEstimate.ForceAllowance * unsolved));
        if (options.CrossCheck && level.Tolerance <= options.Tolerance)
        {
            // In the double-layer equation itself, a body's potential is the mean of the density over it.
            double[][] q = Solve(LayerForm.DoubleLayer, lone.Potentials, null).Solutions;
            SymmetricMatrix phi = level.Solutions[0].PotentialMatrix;
            var difference = new SymmetricMatrix(phi.Size, (i, j) => lone.Total(Dense.Times(q[j], lone.Charges), i) - phi[i, j]);
            level.Admit(_ => new(difference.Largest / phi.Largest, 0));
        }

        if (linear.Residual <= residual)
        {
            return new(level, linear.Iterations);
        }

        string name = options.LinearSolver == LinearSolver.Picard ? "Picard's iteration, which GMRES would outrun," : "GMRES";
        return new(
            level,
            linear.Iterations,
            FormattableString.Invariant(
                $"{name} stalled at a residual of {linear.Residual:0.0e0} after {linear.Iterations} iterations"));
    }

    /// <summary>A solution's densities at the nodes of a higher order on the same mesh.</summary>
    private static double[][] Resample(UnitCharges coarser, Nodes finer)
    {
        TensorMap map = TensorMap.Resampling(coarser.Nodes.Order, finer.Order);
        double[] perWeight = coarser.Nodes.Select(node => 1 / node.Weight);
        double[] perArea = finer.Select(node => node.Weight / node.Area);
        return Array.ConvertAll(coarser.Departures, charges => Dense.Times(map.Apply(Dense.Times(charges, perWeight)), perArea));
    }

    /// <summary>
    /// Why so many patches do not fit, given the mean number near a target; the preconditioner takes as much as two more.
    /// </summary>
    private string? Shortage(int patches, int order, double nearPatches)
    {
        double size = order * order, unknowns = patches * size;
        double perNearPatch = unknowns * Block.CountFor(order * order) * Block.Size;
        double doubles = (nearPatches + 2) * perNearPatch + unknowns * (PerNode + PerColumn * Scene.Bodies.Count);
        return budget.WhyNot(unknowns, doubles, nearPatches * perNearPatch);
    }
}
