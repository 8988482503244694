using GpuBim.Devices;
using GpuBim.Geometry.Distances;
using GpuBim.Kernels.Launching;

namespace GpuBim.Operators.Sums;

/// <summary>
/// Plans a kernel-independent fast multipole method, in which every translation is a plain sum over pairs of points.
/// <para>The usual upward and downward passes go one level of the tree at a time, which would take many launches. Here clusters
/// fall into tiers by their numbers of points, and a tier spans several levels. An expansion in the lowest tier is formed from
/// its sources, or evaluated at its targets. One in a higher tier is translated from, or to, its largest descendants in a lower
/// tier.</para>
/// </summary>
internal sealed class TreePlanner
{
    /// <summary>
    /// Clusters of the lowest tier have up to this many times the points of an expansion, and each next tier has this many times
    /// more. Five levels of the tree to a tier are a choice, not a measured optimum: a larger ratio takes fewer launches, but
    /// reads each source for more expansions.
    /// </summary>
    private const double TierRatio = 32;

    private readonly ExpansionRule rule;
    private readonly Workers workers;
    private readonly ClusterTree sourceTree;
    private readonly ClusterTree targetTree;
    private readonly CellSizes patchesInOrder;
    private readonly Exclusions exclusions;
    private readonly InteractionLists lists;

    public TreePlanner(SourcePoints sources, TargetPoints targets, ExpansionRule rule, Workers workers)
    {
        this.rule = rule;
        this.workers = workers;
        double minRadius = rule.MinRadius(Bounds.Around(sources.Positions).With(Bounds.Around(targets.Positions)).OuterRadius);

        // A body that is skipped, or that fills a ball, must be a cluster. If there is none, the tree is free to ignore the
        // bodies.
        bool keepsBodies =
            targets.SkippedBodies.Any(body => body >= 0) || sources.Bodies.Any(body => sources.BallOf(body) is not null);
        int[] patchLabels = keepsBodies ? sources.Bodies : new int[sources.Bodies.Length];
        sourceTree = new(sources.Positions, sources.Patches, patchLabels, minRadius, sources.BallOf, workers);
        patchesInOrder = sources.Patches.InOrder(sourceTree.Order);

        var blockLabels = new int[targets.Images * targets.Blocks];
        for (int image = 0; image < targets.Images; image++)
        {
            targets.SkippedBodies.CopyTo(blockLabels, image * targets.Blocks);
        }

        var blocks = CellSizes.Uniform(blockLabels.Length, Block.Size);
        targetTree = new(targets.Positions, blocks, blockLabels, minRadius, targets.BallOf, workers);
        exclusions = new(sources, targets, sourceTree.Order);
        lists = new(targetTree, sourceTree, exclusions, rule);
    }

    public SumPlan Plan()
    {
        var sourcesOfBlocks = new SourceSet[targetTree.Order.Length];
        PlanDownwardPass(targetTree.Root, SourceSet.Empty, sourcesOfBlocks);
        void Exclude(int block) => sourcesOfBlocks[block] = sourcesOfBlocks[block].Without(exclusions.ExcludedBy(block));
        workers.For(sourcesOfBlocks.Length, Exclude, default);

        // The list grows during the loop, since a multipole expansion may be formed from others that nothing needed so far.
        var formedFrom = new List<SourceList>();
        for (int number = 0; number < lists.Expanded.Count; number++)
        {
            (Cluster cluster, ExpansionKind kind) = lists.Expanded[number];
            formedFrom.Add(kind == ExpansionKind.Multipole ? SourcesOfMultipole(cluster) : lists.AtCheckPoints(cluster));
        }

        Expansion ExpansionOf(int number) =>
            new(number, lists.Expanded[number].Cluster, lists.Expanded[number].Kind, formedFrom[number].ToSet());
        Expansion[] expansions = workers.Map(formedFrom.Count, ExpansionOf, default);

        // Multipole expansions are formed from the lowest tier up, and then local ones from the highest tier down.
        IEnumerable<Expansion[]> ByTier(ExpansionKind kind) => expansions
            .Where(expansion => expansion.Kind == kind)
            .GroupBy(expansion => Tier(expansion.Cluster))
            .OrderBy(tier => tier.Key)
            .Select(tier => tier.ToArray());
        Expansion[][] stages = [.. ByTier(ExpansionKind.Multipole), .. ByTier(ExpansionKind.Local).Reverse()];
        return new(sourceTree.Order, patchesInOrder, rule.Degree, stages, sourcesOfBlocks);
    }

    private int Tier(Cluster cluster) => (int)Math.Max(0, Math.Log((double)cluster.Points / rule.Points, TierRatio));

    /// <summary>Lists the patches and the smaller multipole expansions from which that of a cluster is formed.</summary>
    private SourceList SourcesOfMultipole(Cluster cluster)
    {
        var list = new SourceList();
        foreach ((Cluster part, bool isExpanded) in Parts(cluster, ExpansionKind.Multipole))
        {
            if (isExpanded)
            {
                lists.AddExpansion(list, part, ExpansionKind.Multipole);
            }
            else
            {
                list.Patches.Add(part.Cells);
            }
        }

        return list;
    }

    /// <summary>
    /// Passes the local expansion of a cluster on to its parts, and gives each block of targets below the cluster everything that
    /// is to be summed at the targets of its ancestors.
    /// </summary>
    private void PlanDownwardPass(Cluster cluster, SourceSet ofAncestors, SourceSet[] sourcesOfBlocks)
    {
        if (lists.HasLocalExpansion(cluster))
        {
            foreach ((Cluster part, bool isExpanded) in Parts(cluster, ExpansionKind.Local))
            {
                SourceList list = isExpanded ? lists.AtCheckPoints(part) : lists.AtTargets(part);
                lists.AddExpansion(list, cluster, ExpansionKind.Local);
            }
        }

        SourceSet sources = lists.HasListAtTargets(cluster) ? lists.AtTargets(cluster).Union(ofAncestors) : ofAncestors;
        foreach (Cluster child in cluster.Children)
        {
            PlanDownwardPass(child, sources, sourcesOfBlocks);
        }

        if (cluster.IsLeaf)
        {
            foreach (int block in targetTree.CellsOf(cluster))
            {
                sourcesOfBlocks[block] = sources;
            }
        }
    }

    /// <summary>
    /// Divides a cluster into the parts that its expansion is formed from, or passed on to. A part uses an expansion of its own
    /// only if that is in a lower tier and is accurate wherever the whole's is. The other parts use their points.
    /// </summary>
    private List<(Cluster Part, bool IsExpanded)> Parts(Cluster whole, ExpansionKind kind)
    {
        int tier = Tier(whole);
        double minDistance = whole.Radius / ProxySphere.SeparationRatio;
        var parts = new List<(Cluster Part, bool IsExpanded)>();
        Divide(whole);
        return parts;

        void Divide(Cluster part)
        {
            if (tier == 0 || !rule.IsWorthExpanding(part, kind, minDistance))
            {
                parts.Add((part, IsExpanded: false));
            }
            else if (Tier(part) < tier && ExpansionRule.IsWellSeparated(part, minDistance - (part.Center - whole.Center).Length))
            {
                parts.Add((part, IsExpanded: true));
            }
            else if (part.IsLeaf)
            {
                parts.Add((part, IsExpanded: false));
            }
            else
            {
                Divide(part.Children[0]);
                Divide(part.Children[1]);
            }
        }
    }
}
