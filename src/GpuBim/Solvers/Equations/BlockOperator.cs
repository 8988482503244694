using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Operators;
using GpuBim.Solvers.Linear;

namespace GpuBim.Solvers.Equations;

/// <summary>One block row of the system: a body and its boundary condition.</summary>
internal sealed record BlockRow(BodyBasis Body, BoundaryCondition Condition);

/// <summary>
/// The linear system for the charges of the nodes of some consecutive bodies. Each body has one block of rows, which its boundary
/// condition forms from the values of a layer at its nodes. In a reduced trial space, both the rows and the unknowns are
/// projected.
/// </summary>
internal sealed class BlockOperator
{
    private readonly BlockRow[] blocks;
    private readonly LayerMap layer;
    private readonly RowCoefficients[] coefficients;
    private readonly int firstNode;

    /// <summary>Sets up the system.</summary>
    /// <param name="blocks">The bodies, with their conditions.</param>
    /// <param name="layer">The value at each node of the layer that its body's condition takes.</param>
    public BlockOperator(BlockRow[] blocks, LayerMap layer)
    {
        this.blocks = blocks;
        this.layer = layer;
        firstNode = blocks[0].Body.Range.Start.Value;
        coefficients = new RowCoefficients[blocks[^1].Body.Range.End.Value - firstNode];
        foreach (BlockRow block in blocks)
        {
            ReadOnlySpan<Node> nodes = block.Body.Nodes;
            for (int k = 0; k < nodes.Length; k++)
            {
                coefficients[PlaceOf(block).Start.Value + k] = block.Condition.Coefficients(nodes[k], nodes.Length);
            }
        }
    }

    /// <summary>The right-hand side for the values that the known sources give the layer.</summary>
    public double[] RightHandSide(double[] incident) =>
        Rows(new double[incident.Length], Array.ConvertAll(incident, value => -value));

    /// <summary>The rows that some charges and the values of the layer give. The values are overwritten.</summary>
    public double[] Rows(double[] charges, double[] values)
    {
        for (int k = 0; k < values.Length; k++)
        {
            values[k] = coefficients[k].Diagonal * charges[k] + coefficients[k].Factor * values[k];
        }

        foreach (BlockRow block in blocks)
        {
            Span<double> rows = values.AsSpan(PlaceOf(block));
            block.Condition.Complete(block.Body, charges.AsSpan(PlaceOf(block)), rows);
            if (block.Body.Space.IsReduced)
            {
                block.Condition.Project(block.Body, rows);
            }
        }

        return values;
    }

    /// <summary>Solves for several right-hand sides at once.</summary>
    /// <param name="rightHandSides">The right-hand sides.</param>
    /// <param name="guesses">Charges to start from, if there are any.</param>
    /// <param name="precondition">
    /// Roughly the inverse of the operator; null for the fixed-point iteration of Joshi and Roy.
    /// </param>
    /// <param name="residual">The relative residual to reach.</param>
    /// <param name="job">Where to report.</param>
    public LinearSolution Solve(
        double[][] rightHandSides, double[][]? guesses, LinearMap? precondition, double residual, Job job)
    {
        if (rightHandSides.All(rows => rows.All(row => row == 0)))
        {
            return new(rightHandSides, Iterations: 0, Residual: 0);
        }

        Action<int, double> report = job.Iterating(blocks[0].Body.Mesh.Count, residual);
        report(0, 1);
        guesses = guesses is null ? null : Array.ConvertAll(guesses, guess => InTrialSpace([.. guess]));
        LinearSystem System(Func<double[], double[]> toCharges, double[][]? start) =>
            new(vectors => Apply([.. vectors.Select(toCharges)], inFloats: false), rightHandSides, residual, start)
            {
                RoughMap = job.IsMixed ? vectors => Apply([.. vectors.Select(toCharges)], inFloats: true) : null,
            };

        if (precondition is not null)
        {
            double[][] ToTrialCharges(IReadOnlyList<double[]> rows) => Array.ConvertAll(precondition(rows), InTrialSpace);
            return Gmres.Solve(System(charges => charges, guesses), ToTrialCharges, job.Device.Workers, report);
        }

        // The fixed-point iteration needs unknowns for which the diagonal is 1.
        double[] ToCharges(double[] unknowns) => [.. unknowns.Select((unknown, k) => unknown / coefficients[k].Diagonal)];
        double[] FromCharges(double[] charges) => [.. charges.Select((charge, k) => charge * coefficients[k].Diagonal)];
        LinearSolution found = Picard.Solve(System(ToCharges, guesses?.Select(FromCharges).ToArray()), report);
        return found with { Solutions = Array.ConvertAll(found.Solutions, ToCharges) };
    }

    private double[][] Apply(double[][] columns, bool inFloats)
    {
        double[][] values = layer(Array.ConvertAll(columns, ActingPart), inFloats);
        return [.. columns.Zip(values, Rows)];
    }

    /// <summary>The charges without the net charge of any body whose charge is given.</summary>
    private double[] ActingPart(double[] charges)
    {
        double[] acting = [.. charges];
        foreach (BlockRow block in blocks.Where(block => block.Condition.FixesCharge))
        {
            block.Body.Neutralize(acting.AsSpan(PlaceOf(block)));
        }

        return acting;
    }

    private double[] InTrialSpace(double[] charges)
    {
        foreach (BlockRow block in blocks)
        {
            block.Body.Space.ProjectCharges(block.Body.Body, charges.AsSpan(PlaceOf(block)));
        }

        return charges;
    }

    private Range PlaceOf(BlockRow block) => (block.Body.Range.Start.Value - firstNode)..(block.Body.Range.End.Value - firstNode);
}
