using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Numerics;
using GpuBim.Operators;
using GpuBim.Solvers.Charges;
using GpuBim.Solvers.Equations;
using GpuBim.Solvers.Linear;

namespace GpuBim.Solvers.Faces;

/// <summary>
/// The equation of Joshi and Roy on any shape. With no lone charge to start from, it is (I − K + Pᵀ) σ = Q σ₀ + n·E/2π for the
/// whole charge, with σ₀ uniform. By reciprocity the potential of body i is then ∮ σᵢ Sσ, where σᵢ belongs to a unit charge on
/// it; that errs only by the square of the error of the charges.
/// </summary>
internal static class RobinCharges
{
    /// <summary>Solves a problem that has its matrices, given the single layer on its nodes.</summary>
    public static (Responses Responses, LinearSolution Linear) Solve(
        Problem problem, LayerOperator single, double residual, LinearSolver solver, Job job)
    {
        (Nodes nodes, Excitation[] excitations) = (single.Nodes, problem.Excitations);
        var basis = new BaseCharges(nodes);
        double[] RightHandSide(Excitation excitation) => nodes.Select((body, k) =>
            excitation.Values[body] * basis.Charges[k] / nodes[k].Area
                + problem.FieldOn(body, excitation.Field).Dot(nodes[k].Normal) / (2 * Math.PI));
        using var equation = new CompletedEquation(single.Pairs, LayerForm.Adjoint, basis, excitations.Length, job);
        LinearSolution linear = equation.Solve(Array.ConvertAll(excitations, RightHandSide), guesses: null, residual, solver);

        double[] areas = nodes.Select(node => node.Area);
        Distribution Column(Excitation excitation, double[] density) =>
            new(excitation.Values, [], basis.Neutral(Dense.Times(density, areas)), excitation.Field);
        Distribution[] columns = [.. excitations.Zip(linear.Solutions, Column)];
        double[][] charges = Array.ConvertAll(columns, basis.Whole);
        Distribution Complete(Distribution column, double[] potentials)
        {
            Dense.AddScaled(potentials, 1, problem.AppliedPotentials(nodes, column.Field));

            // Above a ground plane, a unit charge and its image each give the potential once.
            double share = (double)problem.Bodies / problem.Space.Bodies.Count;
            return column with { Potentials = problem.AndImages(body => share * Dense.Dot(charges[body], potentials)) };
        }

        return (new(problem, basis, [.. columns.Zip(single.Apply(charges), Complete)]), linear);
    }
}
