using GpuBim.Discretization;
using GpuBim.Discretization.Interior;
using GpuBim.Geometry;
using GpuBim.Numerics;
using GpuBim.Solvers.Linear;

namespace GpuBim.Solvers.Equations;

/// <summary>The unit charge of a lone body at its nodes, its capacitance, and the residual to which they were found.</summary>
internal sealed record EquilibriumDensity(double[] Charges, double Capacitance, double Residual);

/// <summary>
/// Finds the equilibrium density of each body. Under the equation of Joshi and Roy an ellipsoid has it in closed form. Otherwise
/// it is solved for with the body's own block of the operator, once for all congruent bodies that have the same elements.
/// </summary>
internal sealed class Equilibria(Assembly assembly, TrialSpace space, BodyPotentials potentials, double residual)
{
    /// <summary>
    /// A solve lowers the residual by at least this factor, even if the uniform density is already good enough.
    /// </summary>
    private const double LeastReduction = 0.5;

    /// <summary>The coarsest mesh misses the solid angle of a whole ellipsoid by far less than this share.</summary>
    private const double MaxErrorOfCover = 1e-2;

    /// <summary>
    /// A flat sheet has no second moment across itself, so every body is given that of this share of its size. It is far below
    /// the thinnest solid, and far above rounding.
    /// </summary>
    private const double MinThickness = 1e-7;

    /// <summary>The iterations that the solves have taken.</summary>
    public int Iterations { get; private set; }

    private Mesh Mesh => assembly.Mesh;

    private SolveContext Context => assembly.Context;

    /// <summary>The basis of a body, given the charges of all nodes to start from if there are any.</summary>
    public BodyBasis Of(int body, double[]? guess)
    {
        Conductor conductor = Mesh.Scene.Bodies[body];

        // Across a narrow gap the single layer must see exactly the density whose own potential it takes to be constant.
        bool isCentred = conductor.Shape.HasCentredCharge && !Context.Formulation.IsStronglyCoupled(body);
        if (Mesh.InteriorOf(body) is InteriorBasis interior)
        {
            (double[] charges, double capacitance) = interior.Equilibrium(space.IsReduced, isCentred);
            return new(space, body, charges, capacitance) { Centroid = isCentred ? default : Mesh.Moment(body, charges) };
        }

        bool isClosedForm = conductor.Shape is Ellipsoid && Context.Formulation.BalancesFlux(body);
        EquilibriumDensity density = isClosedForm ? InClosedForm(body) : Solved(body, guess?[Mesh.NodesOf(body)]);
        var basis = new BodyBasis(space, body, density.Charges, density.Capacitance)
        {
            IsClosedForm = isClosedForm,
            Residual = density.Residual,
        };
        return isCentred ? Centred(basis) : basis with { Centroid = Mesh.Moment(body, basis.Equilibrium) };
    }

    /// <summary>An ellipsoid's charge is uniform on the unit sphere of which it is the image.</summary>
    private EquilibriumDensity InClosedForm(int body)
    {
        PlacedEllipsoid surface = Mesh.Scene.Bodies[body].Surface;
        double[] solidAngles = Array.ConvertAll(
            Mesh.Nodes(Mesh.NodesOf(body)).ToArray(), node => node.Area / surface.AreaNormal(surface.Unmap(node.Arm)).Length);
        if (!(Math.Abs(Mesh.Total(solidAngles) / (4 * Math.PI) - 1) < MaxErrorOfCover))
        {
            // Every mesh would agree on the same wrong numbers, so no estimate could tell.
            throw new InvalidOperationException($"The patches do not cover {Mesh.Scene.Describe(body)} exactly once.");
        }

        return new(Normalized(body, solidAngles), 1 / surface.SurfacePotential(), Residual: 0);
    }

    private EquilibriumDensity Solved(int body, double[]? guess)
    {
        BoundaryCondition condition = Context.Formulation.ConditionOn(body, holdsBodies: false);
        object[] key = LayoutCache<EquilibriumDensity>.Key(Mesh, [body], (condition, space.IsReduced));
        EquilibriumDensity? known = Context.Equilibria.Find(key);
        if (known?.Residual <= residual)
        {
            return known;
        }

        // The density is a uniform one, plus the neutral charge that cancels what that leaves unbalanced.
        double[] uniform = Normalized(body, Array.ConvertAll(Mesh.Nodes(Mesh.NodesOf(body)).ToArray(), node => node.Area));
        var start = new BodyBasis(space, body, uniform, Capacitance: 0);
        var system = new BlockOperator([new(start, condition)], assembly.LayerOf(body).Alone(body));
        double[] own = assembly.LayerOf(body).Alone(body)([uniform])[0];
        double[] unbalanced = system.Rows(condition == BoundaryCondition.ZeroFlux ? uniform : new double[own.Length], [.. own]);
        guess = known?.Charges.ToArray() ?? guess;
        if (guess is not null)
        {
            start.Neutralize(guess);
        }

        // On a sphere next to nothing is unbalanced, so the residual is measured against the potential itself.
        double scale = Math.Min(1, Dense.Norm(unbalanced) * start.Conductor.Shape.OuterRadius);
        double reduction = Math.Min(residual / scale, LeastReduction);
        double[][]? guesses = guess is null ? null : [guess];
        LinearSolution linear =
            system.Solve([Dense.Scaled(-1, unbalanced)], guesses, assembly.PreconditionerOf(body), reduction, Context.Job);
        Iterations += linear.Iterations;
        double[] charges = linear.Solutions[0];
        start.Neutralize(charges);
        Dense.AddScaled(charges, 1, uniform);
        double potential = Mesh.Mirrors.Images * Dense.Dot(charges, potentials.OfItself(body, [charges])[0]);
        return Context.Equilibria.Store(key, new(charges, 1 / potential, scale * linear.Residual));
    }

    private double[] Normalized(int body, double[] shares)
    {
        space.ProjectCharges(body, shares);
        return Dense.Scaled(1 / Mesh.Total(shares), shares);
    }

    /// <summary>
    /// Removes the dipole that the discretisation leaves on a symmetric body, which would swamp what a distant neighbour induces.
    /// The density is multiplied by 1 − λ·x, with λ from the second moments.
    /// </summary>
    private BodyBasis Centred(BodyBasis basis)
    {
        Node[] nodes = basis.Nodes.ToArray();
        double[][] coordinates =
            Array.ConvertAll(Mesh.FreeDirections, axis => Array.ConvertAll(nodes, node => node.Arm.Dot(axis)));
        double[][] changes = Array.ConvertAll(coordinates, x => Dense.Times(x, basis.Equilibrium));
        foreach (double[] change in changes)
        {
            space.ProjectCharges(basis.Body, change);
            basis.Neutralize(change);
        }

        double[][] moments = Array.ConvertAll(coordinates, x => Array.ConvertAll(changes, change => Dense.Dot(x, change)));
        for (int k = 0; k < moments.Length; k++)
        {
            moments[k][k] += Math.Pow(MinThickness * basis.Conductor.Shape.OuterRadius, 2);
        }

        double[] lambda = new LuFactors(moments).Solve(Array.ConvertAll(coordinates, x => Dense.Dot(x, basis.Equilibrium)));
        double[] centred = [.. basis.Equilibrium];
        foreach ((double factor, double[] change) in lambda.Zip(changes))
        {
            Dense.AddScaled(centred, -factor, change);
        }

        return basis with { Equilibrium = centred };
    }
}
