using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Discretization.Polar;
using GpuBim.Numerics;
using GpuBim.Operators;
using GpuBim.Operators.Near;
using GpuBim.Solvers.Charges;
using GpuBim.Solvers.Linear;

namespace GpuBim.Solvers.Equations;

/// <summary>
/// The completed double-layer equation (I + L + P) q = G, or its adjoint (I − K + Pᵀ) σ′ = n·E/2π. G and E belong to a unit
/// charge on one lone body, σ′ is the departure from that charge, and P is the mean over each body, weighted by its lone charge.
/// The unknowns are the values times √area: their norm is then the L² norm, and a residual is of the size of the potential that
/// it leaves unbalanced, even in a narrow gap.
/// </summary>
internal sealed class CompletedEquation : IDisposable
{
    private readonly Nodes nodes;
    private readonly Job job;
    private readonly DeviceScope memory;
    private readonly Lazy<LayerOperator> layer;
    private readonly double[] roots, inverseRoots;

    /// <summary>
    /// The factor of the layer, and the vectors for which the completion on each body is left × (right · unknowns).
    /// </summary>
    private readonly (double Factor, double[] Left, double[] Right) terms;

    public CompletedEquation(NearPairs pairs, LayerForm form, BaseCharges basis, int columns, Job job)
    {
        (nodes, this.job, memory) = (pairs.Nodes, job, new DeviceScope(job.Device));
        layer = new(() => new LayerOperator(pairs, form, columns, memory, job));
        (roots, inverseRoots) = (nodes.Select(node => Math.Sqrt(node.Area)), nodes.Select(node => 1 / Math.Sqrt(node.Area)));
        double[] mean = Dense.Times(basis.Charges, inverseRoots);
        terms = form == LayerForm.Adjoint ? (-0.5 / Math.PI, mean, roots) : (0.5 / Math.PI, roots, mean);
    }

    public void Dispose() => memory.Dispose();

    /// <summary>Solves for values at the nodes, given the right-hand sides and any guesses there.</summary>
    public LinearSolution Solve(double[][] rightHandSides, double[][]? guesses, double tolerance, LinearSolver solver)
    {
        if (rightHandSides.All(b => Dense.Norm(b) == 0))
        {
            return new(rightHandSides, 0, 0);
        }

        static double[][] Weighted(double[][] values, double[] weights) => Array.ConvertAll(values, v => Dense.Times(v, weights));
        var system = new LinearSystem(
            x => Apply(x, false), Weighted(rightHandSides, roots), tolerance, guesses is null ? null : Weighted(guesses, roots))
        {
            RoughMap = job.IsMixed ? x => Apply(x, floats: true) : null,
        };
        Action<int, double> report = job.Iterating(nodes.Count, tolerance);
        _ = layer.Value;
        report(0, 1);
        LinearSolution result = solver == LinearSolver.Picard
            ? Picard.Solve(system, report)
            : Gmres.Solve(system, FacingPatches().Apply, job.Device.Workers, report);
        return result with { Solutions = Weighted(result.Solutions, inverseRoots) };
    }

    private double[][] Apply(IReadOnlyList<double[]> vectors, bool floats)
    {
        double[][] images = layer.Value.Apply([.. vectors.Select(x => Dense.Times(x, roots))], floats);
        foreach ((double[] x, double[] image) in vectors.Zip(images))
        {
            for (int k = 0; k < x.Length; k++)
            {
                image[k] = x[k] + terms.Factor * roots[k] * image[k];
            }

            for (int body = 0; body < nodes.Mesh.Scene.Bodies.Count; body++)
            {
                Range own = nodes.Of(body);
                double completion = nodes.Mirrors.Images * Dense.Dot(terms.Right.AsSpan(own), x.AsSpan(own));
                Dense.AddScaled(image.AsSpan(own), completion, terms.Left.AsSpan(own));
            }
        }

        return images;
    }

    /// <summary>
    /// Opposite charges on the two sides of a gap nearly solve the homogeneous equation, with eigenvalues of the order of
    /// gap/wavelength. Solving each pair of facing patches exactly removes most of those.
    /// </summary>
    private BlockJacobi FacingPatches()
    {
        IReadOnlyList<int[]> pairs = (nodes.Mesh as PolarMesh)?.FacingPairs ?? [];
        int[][] sets = [.. pairs.Select(pair => pair.SelectMany(nodes.OnPatch).ToArray())];
        return new(sets, Block, job);

        double[][] Block(int index)
        {
            (double[][] block, double[] scales) = (layer.Value.Among(sets[index]), Array.ConvertAll(sets[index], k => roots[k]));
            for (int i = 0; i < block.Length; i++)
            {
                block[i] = Dense.Scaled(terms.Factor * scales[i], Dense.Times(block[i], scales));
                block[i][i] += 1;
            }

            return block;
        }
    }
}
