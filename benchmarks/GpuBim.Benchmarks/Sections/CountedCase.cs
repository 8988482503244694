using GpuBim.Devices;
using GpuBim.NearContact;
using GpuBim.Validation;

namespace GpuBim.Benchmarks.Sections;

/// <summary>A piece of work whose demands on a GPU are counted.</summary>
/// <param name="Name">What <c>--case</c> calls it.</param>
/// <param name="Title">What the table calls it.</param>
/// <param name="Tolerance">Its tolerance, unless <c>--tol</c> gives another.</param>
/// <param name="Solve">Does the work, and returns its GMRES iterations.</param>
/// <param name="WarmUp">Does less work of the same kind.</param>
internal sealed record CountedCase(
    string Name, string Title, double Tolerance, Func<SolverOptions, int> Solve, Func<SolverOptions, int> WarmUp)
{
    public static IReadOnlyList<CountedCase> All { get; } =
    [
        new("pair", "κ = 4, separation 1e-6", 1e-6, options => Pair(1e-6, options), options => Pair(1e-3, options)),
        new("campaign", "δ at ψ = 30° and 60°", 1e-6, options => Fits([30, 60], options), options => Pair(1e-3, options)),
        new("spheroids", "200 spheroids", 1e-5, options => Spheroids(200, options), options => Spheroids(27, options)),
    ];

    private static int Pair(double separation, SolverOptions options) =>
        Iterations(BoundaryIntegralSolver.Solve(SpheroidAndSphere.Oblique.At(separation, 1, 2), options));

    private static int Spheroids(int count, SolverOptions options) =>
        Iterations(BoundaryIntegralSolver.Solve(SpheroidLattice.Of(count), options));

    /// <summary>Fits δ for κ = 4 at some angles, through the pool that a campaign uses.</summary>
    private static int Fits(double[] angles, SolverOptions options)
    {
        int Fit(double angle, Device device, CancellationToken cancellation)
        {
            ContactPath path = ContactPath.AlongCentres(new(4, SpheroidAndSphere.Oblique.Gamma, angle));
            ContactLimit limit = ContactLimit.Fit(path, options with { Device = device }, progress: null, cancellation);
            return limit.Samples.Sum(sample => Iterations(sample.Solution));
        }

        int iterations = 0;
        new WorkerPool(options.Device!).Run(angles, angles.Length, Fit, fits => iterations += fits.Sum(), CancellationToken.None);
        return iterations;
    }

    private static int Iterations(Solution solution) => Bench.Converged(solution).Iterations;
}
