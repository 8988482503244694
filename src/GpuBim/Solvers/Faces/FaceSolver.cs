using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Operators;
using GpuBim.Operators.Near;
using GpuBim.Solvers.Charges;
using GpuBim.Solvers.Equations;
using GpuBim.Solvers.Linear;

namespace GpuBim.Solvers.Faces;

/// <summary>
/// One solve on faces at a time. Each tells the next how far its residual and its quadrature can move the results.
/// </summary>
internal sealed class FaceSolver(Problem problem, SolverOptions options, Job job)
{
    /// <summary>Forces are promised to less than Φ is, so their quadrature may be so much rougher.</summary>
    private const double ForceSlack = 10;

    private double leverage = 1;

    /// <inheritdoc cref="Sensitivity.Condition"/>
    public double Condition { get; private set; } = 1;

    public (Rung Rung, Tails Tails) Solve(NearPairs pairs, Resolution resolution, Level? coarser)
    {
        (Nodes nodes, double residual) = (pairs.Nodes, resolution.Residual(leverage));
        using var memory = new DeviceScope(job.Device);
        var layer = new LayerOperator(pairs, LayerForm.SingleLayer, problem.Excitations.Length, memory, job);
        (Responses responses, LinearSolution linear) = options.LinearSolver == LinearSolver.Picard
            ? RobinCharges.Solve(problem, layer, residual, LinearSolver.Picard, job)
            : ByPotential(layer, residual, coarser?.Responses);
        var tails = new Tails(layer, Demand.Of(responses, nodes), job);
        Level level = Complete(responses, nodes, resolution.Quadrature / Condition);
        (leverage, Condition) = (Sensitivity.Leverage(level), Sensitivity.Condition(responses));
        if (coarser is not null)
        {
            // The tails count in case two orders agree by luck.
            var floor = new ErrorEstimate(Math.Max(level.ChangeOfCapacitance(coarser), tails.Energy), 0)
            {
                Polarizability = responses.Polarizability is null ? 0 : tails.Energy,
            };
            level.Compare(coarser, _ => floor);
        }

        level.AdmitResidual(leverage * linear.Residual);
        if (options.CrossCheck && level.Tolerance <= options.Tolerance)
        {
            Responses other = options.LinearSolver == LinearSolver.Picard
                ? ByPotential(layer, residual, responses).Responses
                : RobinCharges.Solve(problem, layer, residual, LinearSolver.Gmres, job).Responses;
            level.Admit(solution => new(Discrepancy.Of(solution.PotentialMatrix, other.Matrices!.Value.Potential), 0));
        }

        return (Rung.After(linear, residual, options.LinearSolver, level), tails);
    }

    private (Responses Responses, LinearSolution Linear) ByPotential(LayerOperator layer, double residual, Responses? guess)
    {
        Nodes nodes = layer.Nodes;
        var equation = new PotentialEquation(problem, new(nodes), layer.Apply)
        {
            Rough = job.IsMixed ? charges => layer.Apply(charges, floats: true) : null,
        };
        job.Report(SolverStage.Solving, nodes.Count);
        double[][]? guesses = guess?.Columns.Select(column => nodes.Resample(guess.Nodes, guess.Base.Whole(column))).ToArray();
        LinearSolution linear = equation.Solve(Clusters.Of(layer, job).Apply, residual, guesses, job);
        return (equation.Respond(linear.Solutions), linear);
    }

    /// <summary>The stress is singular at an edge, so the loads are Coulomb's, from the other bodies.</summary>
    private Level Complete(Responses responses, Nodes nodes, double accuracy)
    {
        job.Report(SolverStage.Forces, nodes.Count);
        double[][] charges = Array.ConvertAll(responses.OfScenes, responses.Base.Whole);
        var field = new ChargeField(nodes, charges, ForceSlack * accuracy, job);
        return new(
            responses,
            Method.Bim,
            responses.WithAppliedField(field.Loads(_ => true), _ => true),
            problem.Probes.Evaluate(responses, nodes, accuracy, job));
    }
}
