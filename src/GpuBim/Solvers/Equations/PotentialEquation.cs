using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Numerics;
using GpuBim.Solvers.Charges;
using GpuBim.Solvers.Linear;

namespace GpuBim.Solvers.Equations;

/// <summary>
/// The single-layer equation Sq + φ = V at every node, for the charges q of the nodes in an applied potential φ. On a floating
/// body V is unknown, so the equation loses its mean over that body, and Σq/R = Q/R takes its place, with R the body's size.
/// A residual is then an error of potential, which by the maximum principle is nowhere larger than on the surfaces.
/// </summary>
/// <param name="problem">What to solve for.</param>
/// <param name="basis">The nodes and their base charges.</param>
/// <param name="potentials">S.</param>
internal sealed class PotentialEquation(Problem problem, BaseCharges basis, LinearMap potentials)
{
    /// <summary>A cheaper approximation to S for most of the iteration, if there is one.</summary>
    public LinearMap? Rough { get; init; }

    private NodeSet Nodes => basis.Nodes;

    private int Bodies => Nodes.Scene.Bodies.Count;

    /// <summary>Solves for every excitation, given roughly the inverse of S, and any guesses at the charges.</summary>
    public LinearSolution Solve(Func<double[], double[]> precondition, double residual, double[][]? guesses, Job job)
    {
        LinearSolution Together(bool holds, int[] columns)
        {
            LinearMap Completed(LinearMap map) => charges =>
                [.. map(charges).Zip(charges, (values, q) => Complete(values, holds, body => basis.Total(q, body)))];
            var system = new LinearSystem(
                Completed(potentials),
                Array.ConvertAll(columns, k => RightHandSide(problem.Excitations[k])),
                residual,
                guesses is null ? null : Array.ConvertAll(columns, k => guesses[k]))
            {
                RoughMap = Rough is null ? null : Completed(Rough),
            };
            return Gmres.Solve(system, precondition, job.Device.Workers, job.Iterating(Nodes.Count, residual));
        }

        LinearSolution[] parts =
        [
            .. Enumerable.Range(0, problem.Excitations.Length)
                .GroupBy(k => problem.Excitations[k].HoldsBodies, (holds, columns) => Together(holds, [.. columns])),
        ];
        return new(
            [.. parts.SelectMany(part => part.Solutions)], parts.Sum(part => part.Iterations), parts.Max(part => part.Residual));
    }

    /// <summary>The equilibria, given the solution for each excitation. A potential is the mean over a body's nodes.</summary>
    public Responses Respond(double[][] charges)
    {
        Distribution Column(Excitation excitation, double[] q, double[] values)
        {
            Dense.AddScaled(values, 1, problem.AppliedPotentials(Nodes, excitation.Field));
            bool IsHeld(int body) => excitation.HoldsBodies && problem.IsHeld(body);
            return new(
                [.. excitation.Values.Select((value, body) => IsHeld(body) ? basis.Total(q, body) : value)],
                [.. excitation.Values.Select((value, body) => IsHeld(body) ? value : Mean(values, body))],
                basis.Neutral(q),
                excitation.Field);
        }

        double[][] all = potentials(charges);
        return new(problem, basis, [.. problem.Excitations.Select((excitation, k) => Column(excitation, charges[k], all[k]))]);
    }

    private double[] RightHandSide(Excitation excitation)
    {
        double[] values = Dense.Scaled(-1, problem.AppliedPotentials(Nodes, excitation.Field));
        foreach (int body in Enumerable.Range(0, Bodies).Where(body => excitation.HoldsBodies && problem.IsHeld(body)))
        {
            Shift(values, body, excitation.Values[body]);
        }

        return Complete(values, excitation.HoldsBodies, body => excitation.Values[body]);
    }

    /// <summary>Replaces the mean potential of each floating body by its charge over its size.</summary>
    private double[] Complete(double[] values, bool holds, Func<int, double> charge)
    {
        foreach (int body in Enumerable.Range(0, Bodies).Where(body => !(holds && problem.IsHeld(body))))
        {
            Shift(values, body, charge(body) / Nodes.Scene.Bodies[body].Shape.OuterRadius - Mean(values, body));
        }

        return values;
    }

    private double Mean(double[] values, int body) =>
        Dense.Sum(values.AsSpan(Nodes.Of(body))) / values.AsSpan(Nodes.Of(body)).Length;

    private void Shift(double[] values, int body, double by)
    {
        foreach (ref double value in values.AsSpan(Nodes.Of(body)))
        {
            value += by;
        }
    }
}
