using GpuBim.Devices;
using GpuBim.Discretization.Axial;
using GpuBim.Geometry;
using GpuBim.Kernels.Operators;
using GpuBim.Numerics;
using GpuBim.Operators;
using GpuBim.Solvers.Charges;
using GpuBim.Solvers.Ellipsoids;
using GpuBim.Solvers.Equations;

namespace GpuBim.Solvers.Axial;

/// <summary>
/// The solves for coaxial bodies of revolution: the adjoint of <see cref="CompletedEquation"/> for spheroids, or else
/// <see cref="PotentialEquation"/>, on rings, which are few enough for elimination. The order rises on one set of panels, and
/// then on their halves.
/// </summary>
internal sealed class AxialLadder(Problem problem, SolverOptions options, Job job)
{
    private const double NarrowestGap = 1e-12, NarrowestOtherGap = 1e-9, MostAspect = 1000;

    /// <summary>The cost of elimination grows like the cube of the number of bodies.</summary>
    private const int MostBodies = 16;

    /// <summary>The doubles held for each entry of the matrix: the plan, the moments, and the two matrices.</summary>
    private const int PerEntry = 6;

    private readonly MemoryBudget budget = new(job, options.MemoryLimit);

    public static bool Suits(Scene scene) => Unsuited(scene) is null;

    public static string? WhyNot(Scene scene) =>
        Unsuited(scene)
            ?? Limits.Passed(scene.InFreeSpace, scene.HasOnlyEllipsoids ? NarrowestGap : NarrowestOtherGap, MostAspect);

    public static IEnumerable<Rung> Of(Problem problem, SolverOptions options, Job job) =>
        new AxialLadder(problem, options, job).Rungs();

    private static string? Unsuited(Scene scene) =>
        scene.InFreeSpace.Bodies.Count > MostBodies || AxisOf(scene) is null
            ? $"it needs up to {MostBodies} bodies of revolution with one common axis"
                + (scene.Field == default && scene.GroundPlane is null ? "" : ", along the field and upright on the ground plane")
        : scene.Probes.Count > 0 || scene.AsksForPolarizability ? "it gives neither probes nor the polarisability"
        : null;

    private static Axis? AxisOf(Scene scene) => Axis.Of([.. scene.InFreeSpace.Bodies.Select(body => body.Placed)], scene.Field);

    private IEnumerable<Rung> Rungs()
    {
        int first = (int)Math.Clamp(Math.Ceiling(-Math.Log10(options.Tolerance) / 2) * 2 + 2, 8, NearIntegrals.MaxOrder - 2);
        bool hasResult = false;
        foreach ((int parts, int lowest) in new[] { (1, first), (2, NearIntegrals.MaxOrder - 2) })
        {
            job.Report(SolverStage.Meshing, 0);
            var mesh = new AxialMesh(problem.Space, AxisOf(problem.Scene)!, options.Tolerance, parts);
            Level? level = null;
            for (int order = lowest; order <= NearIntegrals.MaxOrder; order += 2)
            {
                double unknowns = mesh.Panels.Count * (level is null ? order + 2 : order);
                if (budget.WhyNot(unknowns, PerEntry * unknowns * unknowns, unknowns * unknowns) is string shortage)
                {
                    yield return budget.Stop(shortage, hasResult);
                    yield break;
                }

                hasResult |= level is not null;
                level = Solve(new Rings(mesh, order), level);
                yield return new(level);
            }
        }
    }

    private Level Solve(Rings rings, Level? coarser)
    {
        var field = new RingOperator(rings, job);
        bool byAdjoint = LoneCharges.Suit(problem.Scene, problem.HasMatrices);
        Responses responses = byAdjoint ? ByAdjoint(rings, field) : ByPotential(rings, field);
        double[][] axialField = field.AxialFieldOfOthers();
        job.Report(SolverStage.Forces, rings.Count);
        Load[][] loads = Array.ConvertAll(responses.OfScenes, charge => Loads(rings, axialField, responses.Base.Whole(charge)));
        var level = new Level(responses, Method.Axial, responses.WithAppliedField(loads, _ => true));
        if (coarser is not null)
        {
            level.Compare(
                coarser,
                responses.Base is LoneCharges lone
                    ? PatchShifts.Between(coarser, level, lone)
                    : _ => new(level.ChangeOfCapacitance(coarser), 0));
        }

        return level;
    }

    /// <summary>With the inverse of S itself, GMRES needs a step or two for each floating body.</summary>
    private Responses ByPotential(Rings rings, RingOperator field)
    {
        double[][] matrix = field.Potential();
        job.Report(SolverStage.Solving, rings.Count);
        var factors = new LuFactors(Array.ConvertAll(matrix, row => row.ToArray()), job.Cancellation);
        var equation = new PotentialEquation(
            problem, new(rings), charges => [.. charges.Select(q => Array.ConvertAll(matrix, row => Dense.Dot(row, q)))]);
        return equation.Respond(equation.Solve(values => factors.Solve(values), residual: 1e-15, guesses: null, job).Solutions);
    }

    private Responses ByAdjoint(Rings rings, RingOperator field)
    {
        var lone = new LoneCharges(rings, job);
        double[][] matrix = field.NormalField();
        job.Report(SolverStage.Solving, rings.Count);
        double[] roots = rings.Select(ring => Math.Sqrt(ring.Area));
        double[] inverseRoots = rings.Select(ring => 1 / Math.Sqrt(ring.Area));
        for (int i = 0; i < matrix.Length; i++)
        {
            Range own = rings.Of(rings.BodyOf(i / rings.PerPatch));
            matrix[i] = Dense.Scaled(-roots[i] / (2 * Math.PI), Dense.Times(matrix[i], roots));
            Dense.AddScaled(matrix[i].AsSpan(own), lone.Charges[i] * inverseRoots[i], roots.AsSpan(own));
            matrix[i][i] += 1;
        }

        var factors = new LuFactors(matrix, job.Cancellation);
        double[] Departure(Excitation excitation) =>
            Dense.Times(factors.Solve(Dense.Times(lone.InducedDensity(problem, excitation), roots)), inverseRoots);
        return lone.Respond(problem, Array.ConvertAll(problem.Excitations, Departure));
    }

    /// <summary>
    /// Each ring's charge times the field of the other bodies, which cancels neither near contact nor far away.
    /// </summary>
    private static Load[] Loads(Rings rings, double[][] axialField, double[] charges)
    {
        var loads = new Load[rings.Patches];
        for (int i = 0; i < charges.Length; i++)
        {
            loads[i / rings.PerPatch] +=
                new Load(charges[i] * Dense.Dot(axialField[i], charges) * rings.Mesh.Axis.Along, default);
        }

        return loads;
    }
}
