using GpuBim.Kernels.Launching;

namespace GpuBim.Operators.Sums;

/// <summary>The sources of a task: a set of patches, by their places in the plan's order, and a set of expansions.</summary>
internal sealed record SourceSet(Interval[] Patches, Interval[] Expansions);

/// <summary>Proxy charges for a ball; see <see cref="ProxySphere"/>.</summary>
/// <param name="Cell">Its number among the expansions.</param>
/// <param name="Ball">The cluster that it belongs to.</param>
/// <param name="IsOutgoing">Whether it stands in for the sources in the ball, or else for sources far from it.</param>
/// <param name="Sources">What it stands in for.</param>
internal sealed record Expansion(int Cell, Cluster Ball, bool IsOutgoing, SourceSet Sources);

/// <summary>How the far part of a sum is to be done.</summary>
/// <param name="Order">The patch at each place.</param>
/// <param name="Patches">The sizes of the patches, in that order.</param>
/// <param name="Degree">That of the expansions.</param>
/// <param name="Stages">The expansions, each in a later stage than its sources; none for a direct sum.</param>
/// <param name="Targets">The sources of each image of each block.</param>
internal sealed record SumPlan(int[] Order, CellSizes Patches, int Degree, Expansion[][] Stages, SourceSet[] Targets)
{
    /// <summary>
    /// A tree was measured to break even where sources and targets are each twice this many times the points of an expansion.
    /// </summary>
    private const double Crossover = 32;

    public int PerExpansion => ProxySphere.PointsFor(Degree);

    public CellSizes Expansions { get; } = CellSizes.Uniform(Stages.Sum(stage => stage.Length), ProxySphere.PointsFor(Degree));

    /// <summary>The cheaper of the direct and the fast sum.</summary>
    public static SumPlan For(SourcePoints sources, TargetPoints targets, SumKind kind)
    {
        double pairs = (double)sources.Positions.Length * targets.Positions.Length;
        return DegreeOfTree(sources.Positions.Length, targets.Positions.Length, kind) is int degree
            && new TreePlanner(sources, targets, new(kind, degree)).Plan() is var fast
            && fast.Pairs() < 0.8 * pairs
                ? fast
                : Direct(sources, targets);
    }

    /// <summary>The degree of the expansions, or null if a tree is not worth trying.</summary>
    public static int? DegreeOfTree(double sources, double targets, SumKind kind) =>
        ProxySphere.DegreeFor(kind) is int degree
            && sources * targets > Crossover * ProxySphere.PointsFor(degree) * (sources + targets)
                ? degree
                : null;

    public static SumPlan Direct(SourcePoints sources, TargetPoints targets)
    {
        int[] order = [.. Enumerable.Range(0, sources.Bodies.Length).OrderBy(patch => sources.Bodies[patch])];
        Interval[] all = [new(0, order.Length)];
        SourceSet[] sets = Array.ConvertAll(
            new Exclusions(sources, targets, order).OfBlocks, holes => new SourceSet(Interval.Except(all, holes), []));
        CellSizes patches = sources.Patches.InOrder(order);
        return new(order, patches, Degree: 0, Stages: [], [.. Enumerable.Repeat(sets, targets.Images).SelectMany(image => image)]);
    }

    public double Points(SourceSet set) => (double)Patches.PointsIn(set.Patches) + Expansions.PointsIn(set.Expansions);

    /// <summary>The evaluations of the kernel in one application.</summary>
    public double Pairs() =>
        Block.Size * Targets.Sum(set => Points(set))
        + PerExpansion * Stages.Sum(stage => stage.Sum(expansion => Points(expansion.Sources)));
}
