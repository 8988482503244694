using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Discretization.Faces;
using GpuBim.Kernels.Operators;
using GpuBim.Operators;
using GpuBim.Operators.Near;
using GpuBim.Solvers.Charges;
using GpuBim.Solvers.Linear;

namespace GpuBim.Solvers.Faces;

/// <summary>
/// The solves for bodies of any shape. After each, the <see cref="Tails"/> decide: where a few patches hold the error they are
/// cut, and otherwise the order rises, which also gives the estimate.
/// </summary>
internal sealed class FaceLadder(Problem problem, SolverOptions options, Job job)
{
    private const double NarrowestGap = 1e-7, MostAspect = 1e4;

    /// <summary>The mesh is cut at most so many times, and only while it has fewer unknowns than this.</summary>
    private const int MostCuts = 12, MostUnknowns = 300_000;

    /// <summary>The share of the tails that counts as error, in case two orders agree by luck.</summary>
    private const double HiddenShare = 0.3;

    private readonly MemoryBudget budget = new(job.Device, options.MemoryLimit);
    private double leverage = 1, condition = 1;

    public static string? WhyNot(Scene scene) => Limits.Passed(scene.InFreeSpace, NarrowestGap, MostAspect);

    public static IEnumerable<Rung> Of(Problem problem, SolverOptions options, Job job) => new FaceLadder(problem, options, job).Rungs();

    public static double Knob(string name, double value) => Environment.GetEnvironmentVariable(name) is string s ? double.Parse(s, System.Globalization.CultureInfo.InvariantCulture) : value;

    private IEnumerable<Rung> Rungs()
    {
        job.Report(SolverStage.Meshing, 0);
        double tolerance = options.Tolerance;
        int faces = problem.Scene.Bodies.Max(body => body.Shape.Faces.Count);
        int order = (int)Knob("P", (int)Math.Clamp(Math.Min(Math.Round(-Math.Log10(tolerance)), Math.Sqrt(8000.0 / faces) + Math.Max(0, -Math.Log10(tolerance) - 4) / 2), 2, 10));
        var edges = new EdgeRule(Math.Clamp(4 * Math.Pow(tolerance, 0.25), 0.02, 0.7), (int)Knob("Q", order < 4 ? 2 : 3));
        var mesh = FaceMesh.Of(problem.Space, edges, 5.2 * Math.Pow(tolerance, 0.5 / order), job);
        var resolution = new Resolution(order, Math.Min(tolerance, 1e-3) / 10 * Knob("A", 1));
        (Level? coarser, Resolution lower, bool hasResult) = (null, resolution, false);
        for (int cuts = 0; ;)
        {
            job.Report(SolverStage.Planning, mesh.Patches.Count * resolution.Order * resolution.Order);
            var pairs = new NearPairs(new Nodes(mesh, resolution.Order), resolution.Quadrature / condition, job);
            string? Shortage(int patches, Resolution at) => budget.WhyNot(
                new(patches, at.Order, pairs.PerBlock, problem.Excitations.Length), Clusters.SizeFor(patches * at.Order * at.Order, at.Order));
            if ((coarser is null || hasResult) && Shortage(mesh.Patches.Count, coarser is null ? resolution.Next : resolution) is string shortage)
            {
                yield return budget.Stop(shortage, hasResult);
                yield break;
            }

            (Rung rung, Tails tails) = Solve(pairs, resolution, coarser);
            if (Knob("V", 0) > 0) { Console.Error.WriteLine(FormattableString.Invariant($"  {DateTime.Now:ss.ff} patches {mesh.Patches.Count} p {resolution.Order} N {pairs.Nodes.Count} near {pairs.PerBlock:F1} its {rung.Iterations} tails {tails.Total:0.0e0} est {rung.Level!.Tolerance:0.0e0} lev {leverage:0.0e0} V {rung.Level.Solutions[0].Potentials[0]:R} F {rung.Level.Solutions[0].Forces[0].Length:R}")); }
            hasResult |= coarser is not null;
            yield return rung;

            (bool U, bool V)[] marks = tails.Marks(tolerance * (coarser is null ? Knob("G", 10) : 0.5));
            int more = marks.Sum(mark => mark is (true, true) ? 3 : mark is (false, false) ? 0 : 1);
            bool canRise = resolution.Next.Order <= NearIntegrals.MaxOrder;
            bool canCut = cuts < MostCuts && pairs.Nodes.Count < MostUnknowns && Shortage(mesh.Patches.Count + more, resolution.Next) is null;
            bool isResolved = tails.Total <= tolerance * (coarser is null ? Knob("H", 30) : 1);
            if (canCut && (!canRise || (!isResolved && more < mesh.Patches.Count * Knob("M", 1.2))))
            {
                (mesh, resolution, coarser, cuts) = (mesh.Cut(marks), coarser is null ? resolution : lower, null, cuts + 1);
            }
            else if (canRise)
            {
                (lower, resolution, coarser) = (resolution, resolution.Next, rung.Level);
            }
            else
            {
                yield break;
            }
        }
    }

    private (Rung Rung, Tails Tails) Solve(NearPairs pairs, Resolution resolution, Level? coarser)
    {
        (Nodes nodes, double residual) = (pairs.Nodes, resolution.Residual(leverage));
        (Responses responses, LinearSolution linear, Tails tails) = Equilibria(pairs, residual, coarser?.Responses);
        job.Report(SolverStage.Forces, nodes.Count);
        var field = new ChargeField(nodes, Array.ConvertAll(responses.OfScenes, responses.Base.Whole), 10 * pairs.Rules.Accuracy, job);
        var level = new Level(
            responses,
            Method.Bim,
            Level.WithAppliedField(field.Loads(_ => true), responses, _ => true),
            problem.Probes.Evaluate(responses, nodes, pairs.Rules.Accuracy, job));
        (leverage, condition) = (Demands.Leverage(level), Demands.Condition(responses));
        if (coarser is not null)
        {
            double hidden = HiddenShare * tails.Total;
            level.Compare(coarser, _ => new(Math.Max(level.ChangeOfCapacitance(coarser), hidden), 0) { Polarizability = responses.Polarizability is null ? 0 : hidden });
        }

        level.AdmitResidual(leverage * linear.Residual);
        return (Rung.After(linear, residual, LinearSolver.Gmres, level), tails);
    }

    private (Responses, LinearSolution, Tails) Equilibria(NearPairs pairs, double residual, Responses? coarser)
    {
        (Nodes nodes, Excitation[] excitations) = (pairs.Nodes, problem.Excitations);
        using var memory = new DeviceScope(job.Device);
        var layer = new LayerOperator(pairs, LayerForm.SingleLayer, excitations.Length, memory, job);
        var equation = new PotentialEquation(problem, new(nodes), layer.Apply)
        {
            Rough = job.IsMixed ? charges => layer.Apply(charges, floats: true) : null,
        };
        job.Report(SolverStage.Solving, nodes.Count);
        double[][]? guesses = coarser?.Columns.Select(column => nodes.Resample(coarser.Nodes, coarser.Base.Whole(column))).ToArray();
        LinearSolution linear = equation.Solve(Clusters.Of(layer, job).Apply, residual, guesses, job);
        Responses responses = equation.Respond(linear.Solutions);
        return (responses, linear, new(layer, Demands.Of(responses), job));
    }
}
