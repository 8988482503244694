using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Discretization.Polar;
using GpuBim.Geometry;
using GpuBim.Numerics;
using GpuBim.Operators;
using GpuBim.Operators.Near;
using GpuBim.Solvers.Charges;
using GpuBim.Solvers.Equations;
using GpuBim.Solvers.Linear;

namespace GpuBim.Solvers.Ellipsoids;

/// <summary>The solves for ellipsoids in three dimensions: rising orders on one mesh and then, at need, on a finer one.</summary>
internal sealed class EllipsoidLadder(Problem problem, SolverOptions options, Job job)
{
    private const double NarrowestGap = 1e-9, MostAspect = 100;

    /// <summary>A body has at least eight patches, and each is near itself and at least three others.</summary>
    private const int LeastPatches = 8, LeastNearPatches = 4;

    /// <summary>The tails that the two meshes allow; see <see cref="PolarMesh.Of"/>.</summary>
    private const double FirstTail = 2e-5, SecondTail = 3e-7;

    private readonly MemoryBudget budget = new(job, options.MemoryLimit);
    private readonly double leverage = problem.Space.Surfaces.Max(surface => Leverage(surface.SemiAxes));
    private bool hasResult;

    private Scene Scene => problem.Space;

    public static string? WhyNot(Scene scene) => Limits.Passed(scene.InFreeSpace, NarrowestGap, MostAspect);

    public static IEnumerable<Rung> Of(Problem problem, SolverOptions options, Job job) =>
        new EllipsoidLadder(problem, options, job).Rungs();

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
        Mirrors mirrors = problem.FindMirrors();
        int leastOrder = Resolution.For(options.Tolerance, narrowGap: false).Next.Order;
        if (Shortage(LeastPatches * Scene.Bodies.Count / mirrors.Images, leastOrder, LeastNearPatches) is string shortage)
        {
            yield return budget.Stop(shortage, hasResult);
            yield break;
        }

        var mesh = PolarMesh.Of(Scene, mirrors, FirstTail, job);
        Resolution[] resolutions = [.. Resolution.For(options.Tolerance, mesh.HasNarrowGap).AndFiner()];
        foreach (Rung rung in Rungs(mesh, resolutions))
        {
            yield return rung;
        }

        job.Report(SolverStage.Meshing, 0);
        Resolution again = resolutions[^1] with { Order = resolutions[^1].Order - 4 };
        foreach (Rung rung in Rungs(mesh.Refined(SecondTail, job), again.AndFiner()))
        {
            yield return rung;
        }
    }

    private IEnumerable<Rung> Rungs(Mesh mesh, IEnumerable<Resolution> resolutions)
    {
        (Level? coarser, EllipsoidLoads? loads) = (null, null);
        foreach (Resolution resolution in resolutions)
        {
            job.Report(SolverStage.Planning, mesh.Patches.Count * resolution.Order * resolution.Order);
            var pairs = new NearPairs(new Nodes(mesh, resolution.Order), resolution.Quadrature, job);

            // The first solve on a mesh is of no use without the second, so the two are judged together.
            int order = coarser is null ? resolution.Next.Order : resolution.Order;
            bool mustFit = coarser is null || hasResult;
            if (mustFit && Shortage(mesh.Patches.Count, order, pairs.PerBlock) is string shortage)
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

    private Rung Solve(NearPairs pairs, Resolution resolution, Level? coarser, EllipsoidLoads loads)
    {
        (Nodes nodes, double residual) = (pairs.Nodes, resolution.Residual(leverage));
        var lone = new LoneCharges(nodes, job);
        LinearSolution Solve(LayerForm form, Func<Problem, Excitation, double[]> rightHandSide, double[][]? guesses)
        {
            using var equation = new CompletedEquation(pairs, form, lone, problem.Excitations.Length, job);
            double[][] columns = Array.ConvertAll(problem.Excitations, one => rightHandSide(problem, one));
            return equation.Solve(columns, guesses, residual, options.LinearSolver);
        }

        double[] perArea = nodes.Select(node => 1 / node.Area);
        double[] Guess(Distribution column) => Dense.Times(nodes.Resample(coarser!.Nodes, column.Departure), perArea);
        LinearSolution linear = Solve(LayerForm.Adjoint, lone.InducedDensity, coarser?.Responses.Columns.Select(Guess).ToArray());
        job.Report(SolverStage.Forces, nodes.Count);
        Responses responses = lone.Respond(problem, linear.Solutions);
        var level = new Level(
            responses,
            Method.Bim,
            loads.At(nodes, responses, resolution.Accuracy),
            problem.Probes.Evaluate(responses, nodes, resolution.Quadrature, job));
        if (coarser is not null)
        {
            level.Compare(coarser, PatchShifts.Between(coarser, level, lone));
        }

        level.AdmitResidual(leverage * linear.Residual);
        if (options.CrossCheck && level.Tolerance <= options.Tolerance)
        {
            CrossCheck(level, lone, Solve(LayerForm.DoubleLayer, lone.Potential, null).Solutions);
        }

        return Rung.After(linear, residual, options.LinearSolver, level);
    }

    /// <summary>In the double-layer equation itself, a body's potential is the mean of the density q over it.</summary>
    private void CrossCheck(Level level, LoneCharges lone, double[][] densities)
    {
        double Difference(Distribution column, double[] q)
        {
            double[] weighted = Dense.Times(q, lone.Charges);
            return column.Potentials.Select((potential, body) => Math.Abs(lone.Total(weighted, body) - potential)).Max();
        }

        Distribution[] columns = level.Responses.Columns[..(problem.HasMatrices ? problem.Bodies : problem.Scenes.Count)];
        double largest = columns.Max(column => column.Potentials.Max(Math.Abs));
        level.Admit(_ => new(Discrepancy.Share(columns.Zip(densities, Difference).Max(), largest), 0));
    }

    /// <summary>The preconditioner takes as much as two more near patches, and each lone charge two doubles a node.</summary>
    private string? Shortage(int patches, int order, double nearPatches) => budget.WhyNot(
        new(patches, order, nearPatches, problem.Excitations.Length), 2 * order * order + 2 * Scene.Bodies.Count);
}
