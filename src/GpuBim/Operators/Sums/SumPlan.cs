using GpuBim.Devices;
using GpuBim.Kernels.Launching;

namespace GpuBim.Operators.Sums;

/// <summary>A source set is what is summed at some points: a set of patches, by rank, and a set of expansions.</summary>
internal sealed record SourceSet(IndexRange[] Patches, IndexRange[] Expansions)
{
    public static SourceSet Empty { get; } = new([], []);

    /// <summary>Returns the same sources, less a set of patches.</summary>
    public SourceSet Without(IndexRange[] patches) => new(IndexRange.Except(Patches, patches), Expansions);
}

/// <summary>An expansion is a set of equivalent charges around a cluster; see <see cref="ProxySphere"/>.</summary>
/// <param name="Number">Its index among all expansions, which is also its cell in the kernels' buffers.</param>
/// <param name="Cluster">The cluster of sources of a multipole expansion, or of targets of a local one.</param>
/// <param name="Kind">Which of the two it is.</param>
/// <param name="Sources">The sources whose field it reproduces.</param>
internal sealed record Expansion(int Number, Cluster Cluster, ExpansionKind Kind, SourceSet Sources)
{
    /// <summary>Returns the positions of the charges, which are on the side of the ball where the true sources are.</summary>
    public Vector3D[] EquivalentPoints(ProxySphere sphere) =>
        PointsAt(sphere, Kind == ExpansionKind.Multipole ? ProxySphere.InnerRadius : ProxySphere.OuterRadius);

    /// <summary>Returns the points at which the charges are fitted to the potential of the true sources.</summary>
    public Vector3D[] CheckPoints(ProxySphere sphere) =>
        PointsAt(sphere, Kind == ExpansionKind.Multipole ? ProxySphere.OuterRadius : ProxySphere.InnerRadius);

    private Vector3D[] PointsAt(ProxySphere sphere, double relativeRadius)
    {
        double radius = Cluster.Radius * relativeRadius;
        return Array.ConvertAll(sphere.Directions, direction => Cluster.Center + radius * direction);
    }
}

/// <summary>A plan says how the far part of a sum is done, directly or by the fast multipole method, on any device.</summary>
/// <param name="Order">The patches in the order in which the device holds them. A patch's index here is its rank.</param>
/// <param name="PatchSizes">The sizes of the patches, by rank.</param>
/// <param name="Degree">The degree of the expansions.</param>
/// <param name="Stages">The expansions, each in a later stage than those it is formed from. A direct sum has none.</param>
/// <param name="SourcesOfBlocks">What is summed at each block of targets, by image and then by block.</param>
internal sealed record SumPlan(int[] Order, CellSizes PatchSizes, int Degree, Expansion[][] Stages, SourceSet[] SourcesOfBlocks)
{
    /// <summary>
    /// A tree is tried once the direct pairs / (sources + targets) exceeds this many times the points of an expansion. With as
    /// many targets as sources, that is 20 times of each, below which no tree saved pairs on the meshes of solves.
    /// </summary>
    private const double Crossover = 10;

    /// <summary>
    /// A tree is kept if it needs less than this share of the direct sum's pairs. The margin is a choice, which allows for the
    /// fits and the further launches that the count of pairs leaves out.
    /// </summary>
    private const double MaxShareOfPairs = 0.8;

    public int PointsPerExpansion { get; } = ProxySphere.PointsFor(Degree);

    /// <summary>Lists the expansions of all stages by their numbers.</summary>
    public Expansion[] Expansions { get; } = [.. Stages.SelectMany(stage => stage).OrderBy(expansion => expansion.Number)];

    public CellSizes ExpansionSizes => field ??= CellSizes.Uniform(Expansions.Length, PointsPerExpansion);

    /// <summary>Plans the cheaper of the direct and the fast sum.</summary>
    public static SumPlan For(SourcePoints sources, TargetPoints targets, SumKind kind, Workers? workers = null)
    {
        double directPairs = DirectPairs(sources, targets);
        if (DegreeOfTree(sources.Positions.Length, targets.Positions.Length, kind, directPairs) is int degree)
        {
            SumPlan fast = new TreePlanner(sources, targets, new ExpansionRule(kind, degree), workers ?? new(1)).Plan();
            if (fast.Pairs() < MaxShareOfPairs * directPairs)
            {
                return fast;
            }
        }

        return Direct(sources, targets);
    }

    /// <summary>Returns the degree of the expansions for so many points, or null if a tree is not worth trying.</summary>
    public static int? DegreeOfTree(double sources, double targets, SumKind kind, double? directPairs = null)
    {
        if (ProxySphere.DegreeFor(kind) is not int degree)
        {
            return null;
        }

        double pairs = directPairs ?? sources * targets;
        return pairs > Crossover * ProxySphere.PointsFor(degree) * (sources + targets) ? degree : null;
    }

    /// <summary>Plans the sum in which each block of targets takes all patches that it does not exclude.</summary>
    public static SumPlan Direct(SourcePoints sources, TargetPoints targets)
    {
        int[] order = [.. Enumerable.Range(0, sources.Bodies.Length).OrderBy(patch => sources.Bodies[patch])];
        var exclusions = new Exclusions(sources, targets, order);
        var allPatches = new SourceSet([new(0, order.Length)], []);
        var sourcesOfBlocks = new SourceSet[targets.Images * targets.Blocks];
        for (int block = 0; block < sourcesOfBlocks.Length; block++)
        {
            bool isImage = block >= targets.Blocks;
            sourcesOfBlocks[block] =
                isImage ? sourcesOfBlocks[block - targets.Blocks] : allPatches.Without(exclusions.ExcludedBy(block));
        }

        return new(order, sources.Patches.InOrder(order), Degree: 0, Stages: [], sourcesOfBlocks);
    }

    /// <summary>Counts the points of the patches and expansions in a set.</summary>
    public double PointsIn(SourceSet set) => (double)PatchSizes.PointsIn(set.Patches) + ExpansionSizes.PointsIn(set.Expansions);

    /// <summary>Counts the evaluations of the kernel in one application of the sum.</summary>
    public double Pairs()
    {
        double atTargets = Block.Size * SourcesOfBlocks.Sum(PointsIn);
        double atCheckPoints = PointsPerExpansion * Expansions.Sum(expansion => PointsIn(expansion.Sources));
        return atTargets + atCheckPoints;
    }

    /// <summary>Counts the pairs of a target and a source that is not on the body that the target skips.</summary>
    private static double DirectPairs(SourcePoints sources, TargetPoints targets)
    {
        CellSizes patches = sources.Patches;
        var pointsOfBodies = sources.Bodies.Index()
            .AggregateBy(patch => patch.Item, seed: 0, (points, patch) => points + patches.PointsIn(patch.Index))
            .ToDictionary();
        double perLane = targets.SkippedBodies.Sum(body => (double)patches.Points - pointsOfBodies.GetValueOrDefault(body));
        return perLane * Block.Size * targets.Images;
    }
}
