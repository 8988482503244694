using System.Runtime.CompilerServices;

namespace GpuBim.Operators.Sums;

/// <summary>
/// Splits all pairs of a target and a source into pairs of clusters, by descending both trees at once. Either side of a pair acts
/// through an expansion if it has more points than the expansion and the other side is far enough. A pair that holds a near patch
/// or a skipped body of any of its targets is split until it is summed directly, where those are left out.
/// </summary>
internal sealed class Interactions
{
    private readonly ExpansionRule rule;
    private readonly Dictionary<Cluster, int> cells = [];
    private readonly Interval[][] excluded;
    private readonly Interval[] skippedByAll;

    public Interactions(ClusterTree targets, ClusterTree sources, Exclusions exclusions, ExpansionRule rule)
    {
        int count = targets.Clusters.Count;
        (this.rule, excluded, skippedByAll) = (rule, new Interval[count][], new Interval[count]);
        foreach (Cluster cluster in targets.Clusters)
        {
            if (cluster.Children is [{ Index: int left }, { Index: int right }])
            {
                excluded[cluster.Index] = Interval.Union([.. excluded[left], .. excluded[right]]);
                skippedByAll[cluster.Index] = skippedByAll[left] == skippedByAll[right] ? skippedByAll[left] : default;
                continue;
            }

            // A leaf is of one family, so its blocks skip the same body.
            int[] blocks = Array.ConvertAll(
                targets.Order[cluster.Cells.First..cluster.Cells.End], cell => cell % exclusions.OfBlocks.Length);
            excluded[cluster.Index] = Interval.Union(blocks.SelectMany(block => exclusions.OfBlocks[block]).ToArray());
            skippedByAll[cluster.Index] = exclusions.Skipped[blocks[0]];
        }

        (AtPoints, AtChecks) = (new SourceList?[count], new SourceList?[count]);
        Visit(targets.Root, sources.Root);
    }

    /// <summary>For each cluster of targets, what is summed at its points.</summary>
    public SourceList?[] AtPoints { get; }

    /// <summary>For each cluster of targets, what its incoming expansion stands in for.</summary>
    public SourceList?[] AtChecks { get; }

    /// <summary>The expansions of both trees, in the order of their cells.</summary>
    public List<(Cluster Ball, bool IsOutgoing)> Expanded { get; } = [];

    /// <summary>The expansion of a cluster, which is made if it is new.</summary>
    public Interval ExpansionOf(Cluster cluster, bool isOutgoing)
    {
        if (!cells.TryGetValue(cluster, out int cell))
        {
            cells[cluster] = cell = Expanded.Count;
            Expanded.Add((cluster, isOutgoing));
        }

        return new(cell, cell + 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Visit(Cluster target, Cluster source)
    {
        if (skippedByAll[target.Index].Contains(source.Cells))
        {
            return;
        }

        double distance = (target.Center - source.Center).Length;
        bool isClear = source.Cells.FirstMet(excluded[target.Index]).Length == 0;
        (bool manySources, bool manyTargets) = (rule.Helps(source, true, distance), rule.Helps(target, false, distance));
        bool outgoing = manySources && isClear && ExpansionRule.Converges(source, distance - target.Radius);
        bool incoming = manyTargets && isClear && ExpansionRule.Converges(target, distance - source.Radius);
        (bool canSplitSource, bool canSplitTarget) = (source.Children.Length > 0, target.Children.Length > 0);
        if ((outgoing == manySources && incoming == manyTargets) || !(canSplitSource || canSplitTarget))
        {
            SourceList list = (incoming ? AtChecks : AtPoints)[target.Index] ??= new();
            (outgoing ? list.Expansions : list.Patches).Add(outgoing ? ExpansionOf(source, isOutgoing: true) : source.Cells);
        }
        else if (canSplitSource && (!canSplitTarget || source.Radius > target.Radius))
        {
            Visit(target, source.Children[0]);
            Visit(target, source.Children[1]);
        }
        else
        {
            Visit(target.Children[0], source);
            Visit(target.Children[1], source);
        }
    }
}

/// <summary>A <see cref="SourceSet"/> in the making.</summary>
internal sealed class SourceList
{
    public List<Interval> Patches { get; } = [];

    public List<Interval> Expansions { get; } = [];

    public SourceSet ToSet(SourceSet? besides = null) => new(
        Interval.Union([.. besides?.Patches ?? [], .. Patches]), Interval.Union([.. besides?.Expansions ?? [], .. Expansions]));
}
