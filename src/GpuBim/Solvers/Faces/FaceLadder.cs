using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Discretization.Faces;
using GpuBim.Kernels.Operators;
using GpuBim.Operators.Near;
using GpuBim.Solvers.Charges;

namespace GpuBim.Solvers.Faces;

/// <summary>
/// The solves for bodies of any shape. After each, the <see cref="Tails"/> decide: where a few patches hold the error they are
/// cut, and otherwise the order rises, which also gives the estimate.
/// </summary>
internal sealed class FaceLadder(Problem problem, SolverOptions options, Job job)
{
    private const double NarrowestGap = 1e-7, MostAspect = 1e4, MostUnknowns = 1e7;

    /// <summary>The mesh is cut at most so many times, and only while it has fewer unknowns than this for each body.</summary>
    private const int MostCuts = 12, MostToCut = 200_000;

    /// <summary>
    /// A cut towards a corner gains little, and may uncover an error that was hidden, so several may pass unrewarded.
    /// </summary>
    private const int Patience = 4;

    /// <summary>About what the next order divides the tails by.</summary>
    private const double Gain = 30;

    private readonly MemoryBudget budget = new(job, options.MemoryLimit);
    private readonly FaceSolver solver = new(problem, options, job);

    private ProbeSites Probes => problem.Probes;

    private double Tolerance => options.Tolerance;

    /// <summary>The unknowns are counted first, since the gaps of a crowd take time to measure.</summary>
    public static string? WhyNot(Scene scene, double tolerance)
    {
        Resolution least = First(scene, tolerance, narrowestGap: 1).Next;
        double unknowns = (double)LeastPatches(scene.InFreeSpace) * least.Order * least.Order;
        return unknowns > MostUnknowns
            ? FormattableString.Invariant(
                $"at this tolerance the scene needs over {unknowns:0.#e0} unknowns, and its limit is {MostUnknowns:0e0}")
            : Limits.Passed(scene.InFreeSpace, NarrowestGap, MostAspect);
    }

    public static IEnumerable<Rung> Of(Problem problem, SolverOptions options, Job job) =>
        new FaceLadder(problem, options, job).Rungs();

    private IEnumerable<Rung> Rungs()
    {
        job.Report(SolverStage.Meshing, 0);
        Scene space = problem.Space;
        double narrowestGap = space.ClosePairs().Select(pair => space.RelativeGap(pair.First, pair.Second)).Append(1).Min();
        Resolution resolution = First(space, Tolerance, narrowestGap), lower = resolution;
        if (Shortage(LeastPatches(space), resolution.Next, nearPatches: 4) is string tooLarge)
        {
            yield return budget.Stop(tooLarge, hasResult: false);
        }

        var mesh = FaceMesh.Of(space, new(Tolerance, resolution.Order), Probes.Outside, job);
        (Level? coarser, bool hasResult, int cuts) = (null, false, 0);
        while (resolution.Order <= NearIntegrals.MaxOrder)
        {
            Resolution sharpened = resolution with { Accuracy = resolution.Accuracy / Sensitivity.AtProbes(mesh, Probes) };
            NearPairs pairs = Pairs(mesh, sharpened);

            // The first solve on a mesh is of no use without the second, so the two are judged together.
            Resolution judged = coarser is null ? resolution.Next : resolution;
            if ((coarser is null || hasResult) && Shortage(mesh.Patches.Count, judged, pairs.PerBlock) is string shortage)
            {
                yield return budget.Stop(shortage, hasResult);
                yield break;
            }

            (Rung rung, Tails tails) = solver.Solve(pairs, sharpened, coarser);
            hasResult |= coarser is not null;
            yield return rung with { Patience = Patience };

            if (cuts < MostCuts && Cuts(tails, pairs, resolution, isFirst: coarser is null) is { } marks)
            {
                job.Report(SolverStage.Meshing, 0);
                (mesh, resolution, coarser, cuts) = (mesh.Cut(marks), coarser is null ? resolution : lower, null, cuts + 1);
            }
            else
            {
                (lower, resolution, coarser) = (resolution, resolution.Next, rung.Level);
            }
        }
    }

    /// <summary>
    /// About one node for each digit, and more than three at a narrow gap; but fewer where the faces are many and so small.
    /// </summary>
    private static Resolution First(Scene scene, double tolerance, double narrowestGap)
    {
        (int faces, double digits) = (MostFaces(scene), -Math.Log10(tolerance));
        double forGaps = Math.Clamp(1.3 - Math.Log10(narrowestGap), 3, 5);
        double forFaces = Math.Max(faces < 2000 ? 3 : 2, Math.Sqrt(3000.0 / faces)) + Math.Max(0, digits - 4) / 2;
        double order = Math.Min(Math.Round(Math.Max(digits, forGaps)), forFaces);
        return new((int)Math.Clamp(order, 2, 10), Math.Min(tolerance, 1e-3) / 10);
    }

    private static int MostFaces(Scene scene) => scene.Bodies.Max(body => body.Shape.Faces.Count);

    private static long LeastPatches(Scene scene) => scene.Bodies.Sum(body => (long)body.Shape.Faces.Count);

    /// <summary>The more faces, the smaller is the share of the potential that comes from those about a target.</summary>
    private NearPairs Pairs(FaceMesh mesh, Resolution resolution)
    {
        job.Report(SolverStage.Planning, mesh.Patches.Count * resolution.Order * resolution.Order);
        var nodes = new Nodes(mesh, resolution.Order);
        double accuracy = resolution.Quadrature / solver.Condition;
        double slack = Math.Clamp(Math.Sqrt(MostFaces(mesh.Scene) / 50.0), 1, 15);
        return new(nodes, nodes.AsTargets, slack * accuracy, job) { FarAccuracy = accuracy };
    }

    /// <summary>The cuts to make next, or null if the order should rise instead.</summary>
    private (bool U, bool V)[]? Cuts(Tails tails, NearPairs pairs, Resolution resolution, bool isFirst)
    {
        // The tails at probes are pessimistic, so they count only once an estimate has failed.
        (double allowed, double error) = isFirst ? (Gain * Tolerance, tails.Energy) : (Tolerance, tails.Total);
        (bool U, bool V)[] marks = tails.Marks(allowed / 3);
        int before = pairs.Nodes.Patches, after = marks.Sum(mark => (mark.U ? 2 : 1) * (mark.V ? 2 : 1));
        bool helps = resolution.Next.Order > NearIntegrals.MaxOrder || (error > allowed && after < 2.2 * before);
        bool fits = pairs.Nodes.Count < (double)MostToCut * problem.Space.Bodies.Count
            && Shortage(after, resolution.Next, pairs.PerBlock) is null;
        return helps && fits ? marks : null;
    }

    private string? Shortage(long patches, Resolution resolution, double nearPatches)
    {
        var size = new SolveSize(patches, resolution.Order, nearPatches, problem.Excitations.Length);
        return budget.WhyNot(size, Clusters.SizeFor(size.Unknowns, size.Order));
    }
}
