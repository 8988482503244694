using GpuBim.Discretization;
using GpuBim.Operators;

namespace GpuBim.Solvers.Charges;

/// <summary>
/// The equilibrium for each excitation of a problem at one resolution, and what follows from them by linearity.
/// </summary>
internal sealed class Responses
{
    public Responses(Problem problem, BaseCharges basis, Distribution[] columns)
    {
        (Problem, Base, Columns) = (problem, basis, columns);
        if (problem.HasMatrices)
        {
            var phi = new SymmetricMatrix(problem.Bodies, (i, j) => columns[j].Potentials[i]);
            Matrices = (phi, phi.Inverse());
        }

        OfScenes = problem.HasMatrices ? [.. problem.Scenes.Select(Superpose)] : columns[..problem.Scenes.Count];
        if (problem.Scene.AsksForPolarizability)
        {
            Vector3D[] dipoles = Array.ConvertAll(columns[^3..], column => Dipoles(column).Aggregate((a, b) => a + b));
            Polarizability = new(3, (i, j) => Rotation.Identity.Axes[i].Dot(dipoles[j]));
        }
    }

    public Problem Problem { get; }

    public BaseCharges Base { get; }

    public NodeSet Nodes => Base.Nodes;

    public Distribution[] Columns { get; }

    public Distribution[] OfScenes { get; }

    public (SymmetricMatrix Potential, SymmetricMatrix Capacitance)? Matrices { get; }

    public SymmetricMatrix? Polarizability { get; }

    /// <summary>The asymmetry of Φ as computed, over its largest entry. Only the error keeps that from being zero.</summary>
    public double Asymmetry => Matrices is var (phi, _)
        ? new SymmetricMatrix(phi.Size, (i, j) => Math.Abs(Columns[j].Potentials[i] - Columns[i].Potentials[j])).Largest
            / phi.Largest
        : 0;

    /// <summary>The dipoles of the real bodies.</summary>
    public Vector3D[] Dipoles(Distribution distribution) =>
        [.. Enumerable.Range(0, Problem.Bodies).Select(body => Base.Dipole(distribution, body))];

    /// <summary>∮ σ φ over the first so many bodies, for the applied potential φ.</summary>
    public double EnergyInField(Distribution charge, int bodies) => charge.Field == default ? 0 : Enumerable.Range(0, bodies).Sum(
        body => charge.Totals[body] * Problem.AppliedPotential(body, charge.Field)
            - Base.Dipole(charge, body).Dot(Problem.FieldOn(body, charge.Field)));

    /// <summary>
    /// Adds the load QE and p × E of the applied field to the first patch of each of some bodies, in each scene.
    /// </summary>
    public Load[][] WithAppliedField(Load[][] loads, Func<int, bool> wantsBody)
    {
        foreach ((Load[] onPatches, Distribution charge) in loads.Zip(OfScenes).Where(pair => pair.Second.Field != default))
        {
            foreach (int body in Enumerable.Range(0, charge.Totals.Length).Where(wantsBody))
            {
                Vector3D field = Problem.FieldOn(body, charge.Field);
                var load = new Load(charge.Totals[body] * field, Base.Dipole(charge, body).Cross(field));
                onPatches[Nodes.PatchesOf(body).Start] += 1.0 / Nodes.Mirrors.Images * load;
            }
        }

        return loads;
    }

    /// <summary>The charge density at the nodes of the real bodies and at their mirror images.</summary>
    public SurfacePoint[] SurfaceCharge(int scene)
    {
        double[] charges = Base.Whole(OfScenes[scene]);
        var points = new SurfacePoint[Nodes.Of(Problem.Bodies - 1).End.Value * Nodes.Mirrors.Images];
        for (int k = 0; k < points.Length; k++)
        {
            (int index, int image) = Math.DivRem(k, Nodes.Mirrors.Images);
            (Node node, int body) = (Nodes[index], Nodes.BodyOf(index / Nodes.PerPatch));
            Vector3D position = Nodes.Scene.Bodies[body].Center + Nodes.Mirrors.Reflect(image, node.Arm);
            points[k] = new(body, position, Nodes.Mirrors.Reflect(image, node.Normal), node.Area, charges[index] / node.Area);
        }

        return points;
    }

    /// <summary>What draws the real bodies, if that is asked for later. It keeps no more than it needs.</summary>
    public Func<IReadOnlyList<SurfaceTile>> Tiler(int scene)
    {
        (NodeSet nodes, double[] charges, int bodies) = (Nodes, Base.Whole(OfScenes[scene]), Problem.Bodies);
        return () => [.. nodes.Tiles(charges).TakeWhile(tile => tile.Body < bodies)];
    }

    private Distribution Superpose(Scene scene)
    {
        bool inField = scene.Field != default;
        double[] uncharged = inField ? Columns[Problem.Bodies].Potentials : new double[Problem.Bodies];
        return Distribution.Sum(Problem.ChargesOf(scene, Matrices!.Value.Potential, uncharged).Append(inField ? 1 : 0), Columns);
    }
}
