using GpuBim.Discretization;
using GpuBim.Operators;
using GpuBim.Solvers.Charges;

namespace GpuBim.Solvers;

/// <summary>The solutions of a problem's scenes at one resolution, and their errors.</summary>
internal sealed class Level
{
    /// <summary>
    /// Where a force cancels, as on a ball in the middle of a ring or on a grounded one in a field, this share of its parts is
    /// still the scale.
    /// </summary>
    private const double LeastShare = 0.01;

    private const string Cancelled = "the forces cancel to under a hundredth of their parts, so their error is relative to "
        + "that hundredth, the force scale; a tighter tolerance resolves smaller ones.";

    /// <summary>Completes the solutions from the load on each patch, and from the probes, of each scene.</summary>
    public Level(Responses responses, Method method, Load[][] patchLoads, Probe[][]? probes = null)
    {
        (Responses, PatchLoads) = (responses, patchLoads);
        BodyLoads = [.. patchLoads.Select(OnBodies)];
        Solutions = [.. responses.Problem.Scenes.Select((_, k) => Complete(k, method) with { Probes = probes?[k] ?? [] })];
    }

    public Responses Responses { get; }

    public NodeSet Nodes => Responses.Nodes;

    public Load[][] PatchLoads { get; }

    public IReadOnlyList<Solution> Solutions { get; }

    /// <summary>The error of each solution. Null for the first level on a mesh.</summary>
    public IReadOnlyList<ErrorEstimate>? Estimates { get; private set; }

    /// <summary>The smallest tolerance that all the estimates meet.</summary>
    public double Tolerance => Estimates?.Select(estimate => estimate.Tolerance).Aggregate(Math.Max) ?? double.PositiveInfinity;

    /// <summary>For each scene, the load on each body and image.</summary>
    private Load[][] BodyLoads { get; }

    private Problem Problem => Responses.Problem;

    /// <summary>
    /// Estimates the errors as the change from a coarser level on the same patches, which is about that level's error. An
    /// estimate is at least any breach of what the discretisation does not enforce, the symmetry of Φ and the balance of forces,
    /// and at least the error that may hide, in each scene, behind two levels that agree by luck.
    /// </summary>
    public void Compare(Level coarser, Func<int, ErrorEstimate> hidden)
    {
        double asymmetry = Responses.Asymmetry;
        ErrorEstimate Change(Solution solution, int k) =>
            solution.DifferenceFrom(coarser.Solutions[k]).Max(new(asymmetry, Imbalance(k))).Max(hidden(k));
        Estimates = [.. Solutions.Select(Change).Select(Coupled)];
    }

    /// <summary>The relative change of C since a coarser level. Across a wide, narrow gap it is far above that of Φ.</summary>
    public double ChangeOfCapacitance(Level coarser) =>
        (Responses.Matrices, coarser.Responses.Matrices) is (var (_, c), var (_, before)) ? Discrepancy.Of(c, before) : 0;

    /// <summary>Raises the estimates to an error that was found in another way.</summary>
    public void Admit(Func<Solution, ErrorEstimate> error) =>
        Estimates = Estimates?.Zip(Solutions, (own, s) => own.Max(error(s))).ToArray();

    /// <summary>Two solves may both miss a slow mode and agree, so the effect of the last residual must count.</summary>
    public void AdmitResidual(double unsolved) => Admit(solution =>
        new(unsolved, solution.TorqueScale == 0 ? 0 : ErrorEstimate.ForceAllowance * unsolved)
        {
            Polarizability = solution.Polarizability is null ? 0 : unsolved,
            Probes = solution.Probes.Count == 0 ? 0 : unsolved,
        });

    /// <summary>
    /// Φ and the forces come from one density, and their errors are about as far apart as the tolerance allows for. So where one
    /// changed far less than the other, that was luck.
    /// </summary>
    private static ErrorEstimate Coupled(ErrorEstimate change) =>
        change.Max(new(
            change.Forces / (3 * ErrorEstimate.ForceAllowance), change.PotentialMatrix * ErrorEstimate.ForceAllowance / 3));

    private Load[] OnBodies(Load[] loads) =>
    [
        .. Nodes.Scene.Bodies.Select((body, index) =>
        {
            Load sum = Nodes.Mirrors.Images * loads[Nodes.PatchesOf(index)].Aggregate((a, b) => a + b);
            Vector3D torque = Nodes.Mirrors.ProjectAxial(sum.Torque);
            return new Load(Nodes.Mirrors.Project(sum.Force), body.Placed.WithoutSpin(torque));
        }),
    ];

    private Solution Complete(int index, Method method)
    {
        (Scene scene, Distribution charge) = (Problem.Scenes[index], Responses.OfScenes[index]);
        (Load[] loads, Vector3D[] dipoles) = (BodyLoads[index][..Problem.Bodies], Responses.Dipoles(charge));
        double[] potentials = Problem is { HasMatrices: true, Scene.Field.Length: 0 }
            ? Responses.Matrices!.Value.Potential.Times(charge.Totals)
            : charge.Potentials;
        var solution = new Solution(
            scene,
            method,
            charge.Totals[..Problem.Bodies],
            [.. scene.Bodies.Zip(potentials, (body, found) => body.Potential ?? found)],
            Array.ConvertAll(loads, load => load.Force),
            Array.ConvertAll(loads, load => load.Torque));
        double inField = dipoles.Max(p => p.Length) * charge.Field.Length, enclosed = LeastShare * Uncancelled(index);
        double held = Problem.HoldsAny ? LeastShare * inField / solution.LargestRadius : 0;
        double forceScale = Math.Max(solution.ForceScale, Math.Max(enclosed, held));
        return solution with
        {
            Matrices = Responses.Matrices,
            Dipoles = dipoles,
            Polarizability = Responses.Polarizability,
            Energy = solution.Energy + Responses.EnergyInField(charge, Problem.Bodies) / 2,
            ForceScale = forceScale,
            TorqueScale = Math.Max(forceScale * solution.LargestRadius, inField),
            Warnings = enclosed > Math.Max(solution.ForceScale, held) ? [Cancelled] : [],
        };
    }

    /// <summary>The largest force if its parts did not cancel, among bodies whose bounding balls overlap another's.</summary>
    private double Uncancelled(int scene) => Nodes.Scene.HasOnlyEllipsoids ? 0 : Nodes.Scene.ClosePairs()
        .Where(pair => Nodes.Scene.LeastGap(pair.First, pair.Second) < 0)
        .Select(pair => new[] { pair.First, pair.Second }
            .Min(body => PatchLoads[scene][Nodes.PatchesOf(body)].Sum(load => load.Force.Length)))
        .DefaultIfEmpty()
        .Max();

    private double Imbalance(int scene)
    {
        Distribution charge = Responses.OfScenes[scene];
        Vector3D sum = BodyLoads[scene]
            .Select((load, body) => load.Force - charge.Totals[body] * Problem.FieldOn(body, charge.Field))
            .Aggregate((a, b) => a + b);
        return Solutions[scene].OnForceScale(sum, default) / BodyLoads[scene].Length;
    }
}
