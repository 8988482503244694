using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Numerics;
using GpuBim.Operators;
using GpuBim.Operators.Near;
using GpuBim.Solvers.Linear;

namespace GpuBim.Solvers.Surface;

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
    /// The sign of the layer, and the vectors for which the completion on each body is left × (right · unknowns).
    /// </summary>
    private readonly (double Sign, double[] Left, double[] Right) terms;

    public CompletedEquation(NearPairs pairs, LayerForm form, LoneCharges lone, Job job)
    {
        (nodes, this.job, memory) = (pairs.Nodes, job, new DeviceScope(job.Device));
        layer = new(() => new LayerOperator(pairs, form, nodes.Mesh.Scene.Bodies.Count, memory, job));
        (roots, inverseRoots) = (nodes.Select(node => Math.Sqrt(node.Area)), nodes.Select(node => 1 / Math.Sqrt(node.Area)));
        double[] mean = Dense.Times(lone.Charges, inverseRoots);
        terms = form == LayerForm.Adjoint ? (-1, mean, roots) : (1, roots, mean);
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
            Apply, Weighted(rightHandSides, roots), tolerance, guesses is null ? null : Weighted(guesses, roots));
        void Report(int iteration, double residual) =>
            job.Report(SolverStage.Solving, nodes.Count, iteration, Math.Clamp(Math.Log(residual) / Math.Log(tolerance), 0, 1));

        _ = layer.Value;
        Report(0, 1);
        LinearSolution result = solver == LinearSolver.Picard
            ? Picard.Solve(system, Report)
            : Gmres.Solve(system, FacingPatches().Apply, job.Device.Workers, Report);
        return result with { Solutions = Weighted(result.Solutions, inverseRoots) };
    }

    private double[][] Apply(IReadOnlyList<double[]> vectors)
    {
        double[][] images = layer.Value.Apply([.. vectors.Select(x => Dense.Times(x, inverseRoots))]);
        foreach ((double[] x, double[] image) in vectors.Zip(images))
        {
            for (int k = 0; k < x.Length; k++)
            {
                image[k] = x[k] + terms.Sign * roots[k] * image[k];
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
        int size = nodes.PerPatch;
        IReadOnlyList<int[]> pairs = nodes.Mesh.FacingPairs;
        int[][] sets = [.. pairs.Select(pair => pair.SelectMany(patch => Enumerable.Range(patch * size, size)).ToArray())];
        return new(sets, Block, job);

        double[][] Block(int index)
        {
            (int[] patches, int[] set) = (pairs[index], sets[index]);
            double[][] block = Array.ConvertAll(set, _ => new double[set.Length]);
            for (int part = 0; part < patches.Length * patches.Length; part++)
            {
                (int target, int source) = Math.DivRem(part, patches.Length);
                double[] weights = layer.Value.NearBlock(patches[target], patches[source]);
                for (int k = 0; k < weights.Length; k++)
                {
                    (int i, int j) = (target * size + k / size, source * size + k % size);
                    block[i][j] = (i == j ? 1 : 0) + terms.Sign * roots[set[i]] * weights[k] * inverseRoots[set[j]];
                }
            }

            return block;
        }
    }
}
