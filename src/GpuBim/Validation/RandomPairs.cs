namespace GpuBim.Validation;

/// <summary>A solve of a random pair beside a tighter one, which stands for the truth.</summary>
/// <param name="Pair">The two bodies.</param>
/// <param name="Separation">Their separation.</param>
/// <param name="Tolerance">The tolerance of the first solve.</param>
/// <param name="Solution">The first solve.</param>
/// <param name="Tighter">The second.</param>
internal sealed record PromiseCheck(
    SpheroidSpherePair Pair, double Separation, double Tolerance, Solution Solution, Solution Tighter)
{
    /// <summary>Below this, rounding decides.</summary>
    private const double Rounding = 1e-13;

    /// <summary>The error of the first solve.</summary>
    public ErrorEstimate Error => Tighter.DifferenceFrom(Solution);

    /// <summary>That error as a fraction of what the tolerance allows.</summary>
    public double ErrorOverTolerance => Error.Tolerance / Tolerance;

    /// <summary>That error over its estimate, for Φ or for the forces, whichever ratio is greater.</summary>
    public double ErrorOverEstimate => Math.Max(
        Error.PotentialMatrix / Math.Max(Solution.ErrorEstimate!.Value.PotentialMatrix, Rounding / 3),
        Error.Forces / Math.Max(Solution.ErrorEstimate.Value.Forces, Rounding / 3));

    /// <summary>Whether the solve converged, within its tolerance and within three times its estimate.</summary>
    public bool Kept => Solution.Converged && ErrorOverTolerance <= 1 && ErrorOverEstimate <= 3;
}

/// <summary>Tests the promise of the tolerance on random pairs.</summary>
internal static class RandomPairs
{
    /// <summary>
    /// The second solve aims this many times below the first one's estimate, so that it is finer even if that overshot.
    /// </summary>
    private const double Tightening = 30;

    /// <summary>
    /// Solves case <paramref name="index"/> of a seed by <see cref="Method.Bim"/>. Its κ is from 0.1 to 10, γ from 0.05 to 20,
    /// the separation from 1e-7 to 100 and the tolerance from 1e-8 to 1e-4, each uniform in its logarithm, and ψ from 0° to 180°.
    /// Of the charges, a fifth have one body neutral and a fifth are equal; the rest are 1 and a number from −3 to 3.
    /// </summary>
    public static PromiseCheck Check(int seed, int index, Device? device = null, CancellationToken cancellation = default)
    {
        var random = new SplitMix(seed, index);
        var pair = new SpheroidSpherePair(random.LogUniform(0.1, 10), random.LogUniform(0.05, 20), random.Uniform(0, 180));
        double separation = random.LogUniform(1e-7, 100);
        double tolerance = random.LogUniform(1e-8, 1e-4);
        double[] charges = random.Uniform(0, 1) switch
        {
            < 0.1 => [0, 1],
            < 0.2 => [1, 0],
            < 0.4 => [1, 1],
            _ => [1, random.Uniform(-3, 3)],
        };
        Solution Solve(double aim) =>
            BoundaryIntegralSolver.Solve(
                pair.At(separation, charges[0], charges[1]), new() { Tolerance = aim, Device = device }, null, cancellation);
        Solution solution = Solve(tolerance);
        double reached = Math.Min(tolerance, solution.ErrorEstimate!.Value.Tolerance);
        return new(pair, separation, tolerance, solution, Solve(Math.Max(reached / Tightening, 1e-13)));
    }
}
