using GpuBim.Discretization;
using GpuBim.Operators;

namespace GpuBim.Solvers;

/// <summary>The solutions at one resolution, for scenes that differ only in their charges, and their errors.</summary>
internal sealed class Level
{
    /// <summary>The share of the patches' separate changes that counts as error, in case their sum is small by luck.</summary>
    private const double Uncancelled = 0.1;

    /// <summary>The stress is quadratic in the density, and peaks where that is least resolved.</summary>
    private const double RoughLoad = 3;

    private readonly Load[][] patchLoads;

    /// <summary>
    /// Completes the solutions from the load on each patch, and compares them with a coarser level on the same patches.
    /// </summary>
    public Level(
        UnitCharges charges, IReadOnlyList<Scene> scenes, Method method, Func<Scene, Load[]> loadsOnPatches, Level? coarser)
    {
        Charges = charges;
        patchLoads = [.. scenes.Select(loadsOnPatches)];
        var phi = new SymmetricMatrix(Nodes.Scene.Bodies.Count, (i, j) => charges.Potentials[i, j]);
        Solutions = [.. scenes.Select((scene, k) => Complete(scene, method, phi, patchLoads[k]))];
        if (coarser is not null)
        {
            double hidden = Math.Max(charges.Asymmetry, Uncancelled * charges.WorstShift(coarser.Charges)) / phi.Largest;
            ErrorEstimate Change(int k) =>
                Solutions[k].DifferenceFrom(coarser.Solutions[k]).Max(new(hidden, HiddenLoad(coarser, k)));
            Estimates = [.. scenes.Select((_, k) => Coupled(Change(k)))];
        }
    }

    public UnitCharges Charges { get; }

    public NodeSet Nodes => Charges.Nodes;

    public IReadOnlyList<Solution> Solutions { get; }

    /// <summary>
    /// For each scene, the change from the coarser level, which is about that level's error. It is at least any breach of what
    /// the discretisation does not enforce: the symmetry of Φ and the balance of forces. Null for the first level on a mesh.
    /// </summary>
    public IReadOnlyList<ErrorEstimate>? Estimates { get; private set; }

    /// <summary>The smallest tolerance that all the estimates meet.</summary>
    public double Tolerance => Estimates?.Select(estimate => estimate.Tolerance).Aggregate(Math.Max) ?? double.PositiveInfinity;

    /// <summary>Raises the estimates to an error that was found in another way.</summary>
    public void Admit(Func<Solution, ErrorEstimate> error) =>
        Estimates = Estimates?.Zip(Solutions, (own, s) => own.Max(error(s))).ToArray();

    /// <summary>
    /// Φ and the forces come from one density, and their errors are about as far apart as the tolerance allows for. So where one
    /// changed far less than the other, that was luck.
    /// </summary>
    private static ErrorEstimate Coupled(ErrorEstimate change) =>
        change.Max(new(
            change.Forces / (3 * ErrorEstimate.ForceAllowance), change.PotentialMatrix * ErrorEstimate.ForceAllowance / 3));

    private Solution Complete(Scene scene, Method method, SymmetricMatrix phi, Load[] loads)
    {
        Load[] sums = [.. scene.Bodies.Select((_, body) => loads[Nodes.PatchesOf(body)].Aggregate((a, b) => a + b))];
        int images = Nodes.Mirrors.Images;
        Vector3D[] forces = [.. sums.Select(sum => images * Nodes.Mirrors.Project(sum.Force))];
        Vector3D Torque(Load sum, Conductor body) => body.Surface.WithoutSpin(images * Nodes.Mirrors.ProjectAxial(sum.Torque));
        Vector3D[] torques = [.. sums.Zip(scene.Bodies, Torque)];
        return new(scene, method, phi, forces, torques);
    }

    private double HiddenLoad(Level coarser, int scene)
    {
        Solution solution = Solutions[scene];
        double Size(Load load) => solution.OnForceScale(load.Force, load.Torque);
        double[] roughness = Nodes.Roughness(Charges.Departure(solution.Scene));
        double Shift(Load load, int k) => Size(load - coarser.patchLoads[scene][k]) + RoughLoad * roughness[k] * Size(load);
        double[] moved = [.. patchLoads[scene].Select(Shift)];
        double Moved(int body) => moved[Nodes.PatchesOf(body)].Sum();
        double imbalance = solution.OnForceScale(solution.Forces.Aggregate((a, b) => a + b), default) / solution.Forces.Count;
        return Math.Max(imbalance, Uncancelled * Nodes.Mirrors.Images * Enumerable.Range(0, solution.Forces.Count).Max(Moved));
    }
}
