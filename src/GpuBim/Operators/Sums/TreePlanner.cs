using GpuBim.Geometry.Distances;
using GpuBim.Kernels.Launching;

namespace GpuBim.Operators.Sums;

/// <summary>
/// Plans a kernel-independent fast multipole method, in which every translation is a plain sum over pairs. Clusters fall into
/// tiers by their points. Those of the lowest tier are expanded from their sources and evaluated at their targets; those of a
/// higher tier go through their largest descendants in a lower one. A tier spans several levels, which keeps the launches few.
/// </summary>
internal sealed class TreePlanner
{
    /// <summary>
    /// The lowest tier has up to this many times the points of an expansion, and each next one this many times more.
    /// </summary>
    private const double TierRatio = 32;

    private readonly ClusterTree sourceTree, targetTree;
    private readonly Exclusions exclusions;
    private readonly Interactions interactions;
    private readonly ExpansionRule rule;
    private readonly CellSizes patches;

    public TreePlanner(SourcePoints sources, TargetPoints targets, ExpansionRule rule)
    {
        double least = rule.LeastRadius(Bounds.Around(sources.Positions).With(Bounds.Around(targets.Positions)).OuterRadius);
        bool skips = targets.SkippedBodies.Any(body => body >= 0);
        int[] families = [.. Enumerable.Repeat(targets.SkippedBodies, targets.Images).SelectMany(bodies => bodies)];
        sourceTree = new(sources.Positions, sources.Patches, skips ? sources.Bodies : new int[sources.Bodies.Length], least);
        targetTree = new(targets.Positions, CellSizes.Uniform(families.Length, Block.Size), families, least);
        (this.rule, exclusions) = (rule, new(sources, targets, sourceTree.Order));
        patches = sources.Patches.InOrder(sourceTree.Order);
        interactions = new(targetTree, sourceTree, exclusions, rule);
    }

    public SumPlan Plan()
    {
        var sets = new SourceSet[targetTree.Order.Length];
        Descend(targetTree.Root, new([], []), sets);

        // Forming one expansion may call for more.
        var expansions = new List<Expansion>();
        for (int cell = 0; cell < interactions.Expanded.Count; cell++)
        {
            (Cluster ball, bool isOutgoing) = interactions.Expanded[cell];
            expansions.Add(new(cell, ball, isOutgoing, (isOutgoing ? Gather(ball) : interactions.AtChecks[ball.Index]!).ToSet()));
        }

        // Outgoing expansions from the lowest tier up, then incoming ones from the highest down.
        IEnumerable<Expansion[]> stages = expansions
            .GroupBy(expansion => expansion.IsOutgoing ? Tier(expansion.Ball) : int.MaxValue - Tier(expansion.Ball))
            .OrderBy(stage => stage.Key)
            .Select(stage => stage.ToArray());
        return new(sourceTree.Order, patches, rule.Degree, [.. stages], sets);
    }

    private int Tier(Cluster cluster) => (int)Math.Max(0, Math.Log((double)cluster.Points / rule.Points, TierRatio));

    /// <summary>What the outgoing expansion of a cluster is formed from.</summary>
    private SourceList Gather(Cluster cluster)
    {
        var list = new SourceList();
        foreach ((Cluster part, bool isExpanded) in Parts(cluster, cluster, isOutgoing: true))
        {
            (isExpanded ? list.Expansions : list.Patches).Add(isExpanded ? interactions.ExpansionOf(part, true) : part.Cells);
        }

        return list;
    }

    /// <summary>Passes on the incoming expansion of a cluster, and gives each block the sources of all its ancestors.</summary>
    private void Descend(Cluster cluster, SourceSet inherited, SourceSet[] sets)
    {
        if (interactions.AtChecks[cluster.Index] is not null)
        {
            foreach ((Cluster part, bool isExpanded) in Parts(cluster, cluster, isOutgoing: false))
            {
                SourceList list = (isExpanded ? interactions.AtChecks : interactions.AtPoints)[part.Index] ??= new();
                list.Expansions.Add(interactions.ExpansionOf(cluster, isOutgoing: false));
            }
        }

        SourceSet set = interactions.AtPoints[cluster.Index]?.ToSet(inherited) ?? inherited;
        foreach (Cluster child in cluster.Children)
        {
            Descend(child, set, sets);
        }

        foreach (int cell in cluster.Children is [] ? targetTree.Order.AsSpan(cluster.Cells.First, cluster.Cells.Length) : [])
        {
            Interval[] holes = exclusions.OfBlocks[cell % exclusions.OfBlocks.Length];
            sets[cell] = set with { Patches = Interval.Except(set.Patches, holes) };
        }
    }

    /// <summary>
    /// The descendants that an expansion of <paramref name="whole"/> goes through. One has an expansion of its own only if that
    /// is accurate wherever the whole's is.
    /// </summary>
    private IEnumerable<(Cluster Part, bool IsExpanded)> Parts(Cluster whole, Cluster part, bool isOutgoing)
    {
        if (Tier(whole) == 0 || !rule.Helps(part, isOutgoing, whole.Radius / ProxySphere.Ratio))
        {
            return [(part, false)];
        }

        bool serves = ExpansionRule.Converges(part, whole.Radius / ProxySphere.Ratio - (part.Center - whole.Center).Length);
        return serves && Tier(part) < Tier(whole) ? [(part, true)]
            : part.Children is [] ? [(part, false)]
            : part.Children.SelectMany(child => Parts(whole, child, isOutgoing));
    }
}
