using GpuBim.Discretization;
using GpuBim.Numerics;
using GpuBim.Operators;
using GpuBim.Solvers.Equations;
using GpuBim.Solvers.Linear;

namespace GpuBim.Solvers.Adaptivity;

/// <summary>
/// Solves a second equation on the same mesh, and compares the potentials. Beside the adjoint on ellipsoids, that is the
/// completed double layer itself. Otherwise each body swaps the single layer and the adjoint.
/// </summary>
internal static class CrossCheck
{
    /// <summary>The largest difference of a potential, over the largest potential.</summary>
    public static double Difference(Assembly assembly, Densities densities, double residual)
    {
        Problem problem = densities.Problem;
        ChargeState[] columns = densities.Columns[..(problem.HasMatrices ? problem.Bodies : problem.Scenes.Count)];
        double[][] others = densities.Bodies.All(body => body.IsClosedForm)
            ? ByDoubleLayer(assembly, densities.Bodies, columns, residual)
            : ByOppositeFormulation(assembly, densities, residual);
        double difference = columns.Zip(others)
            .SelectMany(pair => pair.First.Potentials.Zip(pair.Second, (first, second) => Math.Abs(first - second)))
            .Aggregate(Math.Max);
        return Discrepancy.Share(difference, columns.Max(state => state.Potentials.Max(Math.Abs)));
    }

    private static double[][] ByOppositeFormulation(Assembly assembly, Densities densities, double residual)
    {
        SolveContext own = assembly.Context;
        using var context =
            new SolveContext("check", own.Problem, own.Formulation.Opposite, LinearSolver.Gmres, own.Potentials, own.Job);
        using var opposite = new Assembly(context, assembly.Mesh, assembly.Accuracy);
        Densities other = new DensitySolver(opposite).Solve(inReducedSpace: false, Guess.From(densities), residual);
        return Array.ConvertAll(other.Columns, state => state.Potentials);
    }

    /// <summary>
    /// Solves (I + L + P) q = φ, where φ is the potential of the applied field and of the bodies' equilibrium charges. The
    /// potential of a body is then the mean of q over it.
    /// </summary>
    private static double[][] ByDoubleLayer(Assembly assembly, BodyBasis[] bodies, ChargeState[] columns, double residual)
    {
        Mesh mesh = assembly.Mesh;
        Problem problem = assembly.Context.Problem;
        double[][] potentials = Array.ConvertAll(columns, _ => new double[mesh.Count]);
        foreach (BodyBasis source in bodies)
        {
            double[] unit = OfUnitCharge(assembly, source);
            foreach ((ChargeState state, double[] sum) in columns.Zip(potentials))
            {
                Dense.AddScaled(sum, state.Totals[source.Body], unit);
                for (int k = source.Range.Start.Value; k < source.Range.End.Value; k++)
                {
                    sum[k] += problem.AppliedPotential(state.Field, source.Conductor.Center + mesh[k].Arm);
                }
            }
        }

        LayerOperator layer = assembly.Layer("double layer", LayerForm.DoubleLayer, _ => true);
        var system =
            new BlockOperator(Array.ConvertAll(bodies, body => new BlockRow(body, BoundaryCondition.DoubleLayer)), layer.Whole);
        double[] roots = mesh.Select(node => Math.Sqrt(node.Area));
        LinearMap? precondition = assembly.PreconditionerOfAll(_ => BoundaryCondition.DoubleLayer, _ => layer);
        double[][] rightHandSides = Array.ConvertAll(potentials, values => Dense.Times(values, roots));
        double[][] densities = system.Solve(rightHandSides, null, precondition, residual, assembly.Context.Job).Solutions;
        return Array.ConvertAll(densities, q => Array.ConvertAll(bodies, body => body.MeanDensity(q.AsSpan(body.Range))));
    }

    /// <summary>The potential at every node of a unit charge in equilibrium on one ellipsoid, with its image.</summary>
    private static double[] OfUnitCharge(Assembly assembly, BodyBasis source)
    {
        var unit = new double[assembly.Mesh.Count];
        unit.AsSpan(source.Range).Fill(1 / source.Capacitance);
        var closedForms = new BodyPotentials(assembly);
        IEnumerable<int> bodiesAndImages = Enumerable.Range(0, assembly.Mesh.Scene.InFreeSpace.Bodies.Count);
        foreach (int other in bodiesAndImages.Where(other => other != source.Body))
        {
            (_, Range nodes, double[] values) = closedForms.AtNeighbour(source.Body, other);
            Dense.AddScaled(unit.AsSpan(nodes), 1, values);
        }

        return unit;
    }
}
