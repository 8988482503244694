using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Geometry;
using GpuBim.Kernels.Operators;
using GpuBim.Numerics;
using GpuBim.Operators;
using GpuBim.Solvers.Surface;

namespace GpuBim.Solvers.Axial;

/// <summary>
/// The solves for coaxial bodies of revolution: the adjoint equation of <see cref="CompletedEquation"/> on rings, which are few
/// enough to solve for directly. The order rises on one set of panels, and then on their halves.
/// </summary>
internal sealed class AxialLadder(IReadOnlyList<Scene> scenes, SolverOptions options, Job job)
{
    private const double NarrowestGap = 1e-12, MostAspect = 1000;

    /// <summary>The cost of elimination grows like the cube of the number of bodies.</summary>
    private const int MostBodies = 16;

    /// <summary>The doubles held for each entry of the matrix: the plan, the moments, and the two matrices.</summary>
    private const int PerEntry = 6;

    private readonly MemoryBudget budget = new(job.Device, options.MemoryLimit);

    public static bool Suits(Scene scene) => scene.Bodies.Count <= MostBodies && Axis.Of(scene.Surfaces) is not null;

    public static string? WhyNot(Scene scene) =>
        Suits(scene)
            ? Limits.Passed(scene, NarrowestGap, MostAspect)
            : $"it needs up to {MostBodies} bodies of revolution with one common axis";

    public static IEnumerable<Rung> Of(IReadOnlyList<Scene> scenes, SolverOptions options, Job job) =>
        new AxialLadder(scenes, options, job).Rungs();

    private IEnumerable<Rung> Rungs()
    {
        int first = (int)Math.Clamp(Math.Ceiling(-Math.Log10(options.Tolerance) / 2) * 2 + 2, 8, NearIntegrals.MaxOrder - 2);
        bool hasResult = false;
        foreach ((int parts, int lowest) in new[] { (1, first), (2, NearIntegrals.MaxOrder - 2) })
        {
            job.Report(SolverStage.Meshing, 0);
            var mesh = new AxialMesh(scenes[0], Axis.Of(scenes[0].Surfaces)!, parts);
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
        var lone = new LoneCharges(rings, job);
        var field = new RingOperator(rings, job);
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
        double[] Departure(double[] induced) => Dense.Times(factors.Solve(Dense.Times(induced, roots)), inverseRoots);
        var charges = new UnitCharges(lone, Array.ConvertAll(lone.InducedDensities, Departure));
        double[][] axialField = field.AxialFieldOfOthers();
        job.Report(SolverStage.Forces, rings.Count);
        return new(charges, scenes, Method.Axial, scene => Loads(rings, axialField, charges.Charges(scene)), coarser);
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
