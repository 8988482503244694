using GpuBim.Validation;

namespace GpuBim.Benchmarks.Sections;

/// <summary>A kind of scene with many bodies, which can be drawn in any size. All its bodies have the outer radius 1.</summary>
/// <param name="Key">The word that names it to another process.</param>
/// <param name="Name">What the tables call it.</param>
/// <param name="Draw">Gives the scene with some number of bodies, the same one each time.</param>
internal sealed record Suspension(string Key, string Name, Func<int, Scene> Draw)
{
    /// <summary>The length that every gap exceeds.</summary>
    public const double LeastGap = 1e-3;

    /// <summary>The tolerance of every size but that of the <see cref="Cloud"/>.</summary>
    public const double Tolerance = 1e-5;

    public static Suspension SphereLattice { get; } = new("lattice", "Spheres on a lattice of spacing 3", DrawSphereLattice);

    public static Suspension Spheres { get; } = new(
        "spheres",
        "Random spheres, volume fraction 0.2",
        count => new RandomPacking(count).InCube(volumeFraction: 0.2, LeastGap));

    public static Suspension SpheroidLattice { get; } = new(
        "spheroids",
        "Spheroids, κ 1.5 to 3, on a jittered lattice",
        count => new RandomPacking(count) { Kappa = (1.5, 3) }.OnLattice(spacing: 2.6, jitter: 0.3, LeastGap));

    public static Suspension Rods { get; } = new(
        "rods",
        "Random rods, κ = 2, volume fraction 0.05",
        count => new RandomPacking(count) { Kappa = (2, 2) }.InCube(volumeFraction: 0.05, LeastGap));

    public static IReadOnlyList<Suspension> All { get; } = [SphereLattice, Spheres, SpheroidLattice, Rods];

    /// <summary>Its charges are ±1 with equal chances, as they were when HybridMD's stated cost was measured.</summary>
    private static Scene DrawSphereLattice(int count)
    {
        var random = new SplitMix(seed: 1, index: 1);
        Scene sites = new RandomPacking(count).OnLattice(spacing: 3, jitter: 0, LeastGap);
        return new([.. sites.Bodies.Select(body => new Conductor(body.Shape, body.Center, charge: random.Chance(0.5) ? 1 : -1))]);
    }
}
