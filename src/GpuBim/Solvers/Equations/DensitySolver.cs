using GpuBim.Discretization;
using GpuBim.Numerics;
using GpuBim.Solvers.Linear;

namespace GpuBim.Solvers.Equations;

/// <summary>
/// Charges to start from: the equilibrium densities of all bodies in one vector, and the perturbation of each excitation.
/// </summary>
internal sealed record Guess(double[] Equilibria, double[][] Perturbations)
{
    /// <summary>The bodies' charges, which matter for those that are held.</summary>
    public required double[][] Totals { get; init; }

    public static Guess From(Densities densities) =>
        new(
            [.. densities.Bodies.SelectMany(body => body.Equilibrium)],
            Array.ConvertAll(densities.Columns, state => state.Perturbation))
        {
            Totals = Array.ConvertAll(densities.Columns, state => state.Totals),
        };

    /// <summary>The same on a refined mesh.</summary>
    public Guess On(RefinedMesh refined)
    {
        double[][] all = refined.Interpolate([Equilibria, .. Perturbations]);
        return this with { Equilibria = all[0], Perturbations = all[1..] };
    }
}

/// <summary>
/// Solves a problem on one mesh. It finds each body's equilibrium density, puts the field of those and the applied field on the
/// right-hand side, solves the <see cref="BlockOperator"/> for the perturbation, and finds the potentials by reciprocity.
/// </summary>
internal sealed class DensitySolver(Assembly assembly)
{
    public BodyPotentials Potentials { get; } = new(assembly);

    private Mesh Mesh => assembly.Mesh;

    private Problem Problem => assembly.Context.Problem;

    private Formulation Formulation => assembly.Context.Formulation;

    /// <summary>Solves in the full or in the reduced trial space, to a relative residual.</summary>
    public Densities Solve(bool inReducedSpace, Guess? guess, double residual)
    {
        var equilibria = new Equilibria(assembly, new(Mesh, inReducedSpace), Potentials, residual);
        BodyBasis[] bodies = [.. Enumerable.Range(0, Mesh.Bodies).Select(body => equilibria.Of(body, guess?.Equilibria))];
        var columns = new ChargeState[Problem.Excitations.Length];
        int iterations = equilibria.Iterations;
        double reached = bodies.Select(body => body.Residual).Aggregate(Math.Max);

        // Excitations that hold bodies have other rows than those that do not.
        IEnumerable<int> indices = Enumerable.Range(0, columns.Length);
        foreach (IGrouping<bool, int> alike in indices.GroupBy(k => Problem.Excitations[k].HoldsBodies))
        {
            BlockRow[] blocks =
                Array.ConvertAll(bodies, body => new BlockRow(body, Formulation.ConditionOn(body.Body, alike.Key)));
            LinearSolution linear = SolveAlike(blocks, [.. alike], guess, residual, columns);
            iterations += linear.Iterations;
            reached = Math.Max(reached, linear.Residual);
        }

        return new(Problem, bodies, columns) { Iterations = iterations, Residual = reached };
    }

    private LinearSolution SolveAlike(BlockRow[] blocks, int[] indices, Guess? guess, double residual, ChargeState[] columns)
    {
        BodyBasis[] bodies = Array.ConvertAll(blocks, block => block.Body);
        Excitation[] excitations = Array.ConvertAll(indices, k => Problem.Excitations[k]);
        double[][] totals = Array.ConvertAll(excitations, excitation => ChargesIfAlone(blocks, excitation));
        double[][] incident = Mesh.Scene.InFreeSpace.Bodies.Count == 1
            ? Array.ConvertAll(totals, _ => new double[Mesh.Count])
            : assembly.FromOthers(Array.ConvertAll(totals, charges => Densities.InEquilibrium(bodies, charges)));
        foreach ((double[] values, Excitation excitation) in incident.Zip(excitations))
        {
            AddAppliedField(blocks, excitation.Field, values);
        }

        var system = new BlockOperator(blocks, (charges, inFloats) => assembly.Whole(charges, inFloats));
        double[][] rightHandSides = Array.ConvertAll(incident, system.RightHandSide);
        double[] drives = Array.ConvertAll(rightHandSides, rows => Dense.Norm(rows));
        double[][]? guesses = guess is null ? null : [.. indices.Zip(totals, (k, alone) => StartFrom(guess, k, bodies, alone))];
        LinearMap? precondition = drives.All(drive => drive == 0)
            ? null
            : assembly.PreconditionerOfAll(body => blocks[body].Condition, assembly.LayerOf);
        LinearSolution linear = system.Solve(rightHandSides, guesses, precondition, residual, assembly.Context.Job);

        ChargeState[] states =
            [.. excitations.Select((excitation, k) => Split(blocks, totals[k], linear.Solutions[k], excitation, drives[k]))];
        CompleteByReciprocity(blocks, states, excitations);
        foreach ((int index, ChargeState state) in indices.Zip(states))
        {
            columns[index] = state;
        }

        return linear;
    }

    /// <summary>The charge of each body: the given one, or that which would hold it at its potential if it were alone.</summary>
    private double[] ChargesIfAlone(BlockRow[] blocks, Excitation excitation) =>
    [
        .. blocks.Zip(excitation.Values, (block, value) =>
            block.Condition.FixesCharge ? value : block.Body.Capacitance * (value - MeanApplied(block.Body, excitation.Field))),
    ];

    /// <summary>The mean of the applied potential over a body, weighted by its equilibrium density.</summary>
    private double MeanApplied(BodyBasis body, Vector3D field) =>
        Problem.AppliedPotential(field, body.Conductor.Center) - field.Dot(body.Centroid);

    /// <summary>
    /// Adds the applied field to the layer's values. Its mean potential is already balanced by the charge of a held body.
    /// </summary>
    private static void AddAppliedField(BlockRow[] blocks, Vector3D field, double[] values)
    {
        foreach ((BodyBasis body, BoundaryCondition condition) in blocks.Where(_ => field != default))
        {
            double mean = condition.FixesCharge ? 0 : -field.Dot(body.Centroid);
            Span<double> own = values.AsSpan(body.Range);
            for (int k = 0; k < own.Length; k++)
            {
                own[k] += condition.Applied(body.Nodes[k], field) - mean;
            }
        }
    }

    /// <summary>The unknowns of a guess. On a held body they include the charge beyond that which it would have alone.</summary>
    private static double[] StartFrom(Guess guess, int column, BodyBasis[] bodies, double[] alone)
    {
        double[] unknowns =
            Densities.InEquilibrium(bodies, [.. guess.Totals[column].Zip(alone, (total, first) => total - first)]);
        Dense.AddScaled(unknowns, 1, guess.Perturbations[column]);
        return unknowns;
    }

    /// <summary>Splits the unknowns into the net charge of each held body and a neutral perturbation.</summary>
    private ChargeState Split(BlockRow[] blocks, double[] totals, double[] unknowns, Excitation excitation, double drive)
    {
        foreach ((BodyBasis body, BoundaryCondition condition) in blocks)
        {
            Span<double> own = unknowns.AsSpan(body.Range);
            totals[body.Body] += condition.FixesCharge ? 0 : Mesh.Total(own);
            body.Neutralize(own);
        }

        return new(totals, new double[blocks.Length], unknowns, excitation.Field, drive);
    }

    /// <summary>
    /// Fills in the potential V = Q/C + ⟨φ⟩ of each floating body, and by the same law the charge of each held one.
    /// </summary>
    private void CompleteByReciprocity(BlockRow[] blocks, ChargeState[] states, Excitation[] excitations)
    {
        BodyBasis[] bodies = Array.ConvertAll(blocks, block => block.Body);
        double[][] wholes = Array.ConvertAll(states, state => state.Whole(bodies));
        double[][] means = Potentials.MeansOfOthers(bodies, wholes);
        foreach ((BodyBasis body, BoundaryCondition condition) in blocks)
        {
            // The mean potential of a body's own perturbation is zero, up to the error of the discretisation. Across a wide,
            // narrow gap that error cancels the one in ⟨φ⟩, and C needs it to.
            double[][]? own = Formulation.IsStronglyCoupled(body.Body)
                ? Potentials.OfItself(body.Body, Array.ConvertAll(states, state => state.Perturbation[body.Range]))
                : null;
            for (int k = 0; k < states.Length; k++)
            {
                double mean = means[k][body.Body] + MeanApplied(body, states[k].Field) + (own is null ? 0 : body.Mean(own[k]));
                double given = excitations[k].Values[body.Body];
                states[k].Potentials[body.Body] = condition.FixesCharge ? given / body.Capacitance + mean : given;
                states[k].Totals[body.Body] = condition.FixesCharge ? given : body.Capacitance * (given - mean);
            }
        }
    }
}
