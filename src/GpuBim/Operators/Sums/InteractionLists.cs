using System.Runtime.CompilerServices;

namespace GpuBim.Operators.Sums;

/// <summary>
/// Builds the interaction lists by a dual tree traversal, which splits all pairs of a target and a source into pairs of clusters.
/// Either side of a pair uses an expansion if it has enough points and is well separated from the other side. A pair in which
/// some target excludes some source uses none: it is split until it is summed directly, where the exclusions are applied.
/// </summary>
internal sealed class InteractionLists
{
    private readonly ExpansionRule rule;
    private readonly Dictionary<Cluster, int> expansionNumbers = [];

    // These are indexed by the cluster of targets.
    private readonly IndexRange[][] excludedByAny;
    private readonly IndexRange[] skippedByAll;
    private readonly SourceList?[] atTargets;
    private readonly SourceList?[] atCheckPoints;

    public InteractionLists(ClusterTree targets, ClusterTree sources, Exclusions exclusions, ExpansionRule rule)
    {
        this.rule = rule;
        int count = targets.Clusters.Count;
        excludedByAny = new IndexRange[count][];
        skippedByAll = new IndexRange[count];
        atTargets = new SourceList?[count];
        atCheckPoints = new SourceList?[count];
        foreach (Cluster cluster in targets.Clusters)
        {
            if (cluster.IsLeaf)
            {
                CollectExclusions(cluster, targets.CellsOf(cluster), exclusions);
            }
            else
            {
                MergeExclusionsOfChildren(cluster);
            }
        }

        Traverse(targets.Root, sources.Root);
    }

    /// <summary>Lists the clusters of both trees that have an expansion. An expansion's number is its index here.</summary>
    public List<(Cluster Cluster, ExpansionKind Kind)> Expanded { get; } = [];

    /// <summary>Returns the list of sources that are summed at the targets of a cluster, and starts it if need be.</summary>
    public SourceList AtTargets(Cluster cluster) => atTargets[cluster.Index] ??= new();

    /// <summary>Returns the list of sources that form the local expansion of a cluster, and starts it if need be.</summary>
    public SourceList AtCheckPoints(Cluster cluster) => atCheckPoints[cluster.Index] ??= new();

    public bool HasListAtTargets(Cluster cluster) => atTargets[cluster.Index] is not null;

    public bool HasLocalExpansion(Cluster cluster) => atCheckPoints[cluster.Index] is not null;

    /// <summary>Adds the expansion of a cluster to a list of sources, and gives the expansion a number if it is new.</summary>
    public void AddExpansion(SourceList list, Cluster cluster, ExpansionKind kind)
    {
        if (!expansionNumbers.TryGetValue(cluster, out int number))
        {
            number = Expanded.Count;
            expansionNumbers[cluster] = number;
            Expanded.Add((cluster, kind));
        }

        list.Expansions.Add(IndexRange.Of(number));
    }

    private void CollectExclusions(Cluster leaf, ReadOnlySpan<int> blocks, Exclusions exclusions)
    {
        var ranges = new List<IndexRange>();
        foreach (int block in blocks)
        {
            ranges.AddRange(exclusions.ExcludedBy(block));
        }

        excludedByAny[leaf.Index] = IndexRange.Union(ranges.ToArray());

        // The tree labels blocks by the body that they skip, so all the blocks of a leaf skip the same one.
        skippedByAll[leaf.Index] = exclusions.SkippedBy(blocks[0]);
    }

    private void MergeExclusionsOfChildren(Cluster parent)
    {
        int left = parent.Children[0].Index;
        int right = parent.Children[1].Index;
        excludedByAny[parent.Index] = IndexRange.Union([.. excludedByAny[left], .. excludedByAny[right]]);
        skippedByAll[parent.Index] = skippedByAll[left] == skippedByAll[right] ? skippedByAll[left] : IndexRange.Empty;
    }

    /// <summary>Enters a pair of clusters in a list, or else splits the larger one and tries again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Traverse(Cluster target, Cluster source)
    {
        if (skippedByAll[target.Index].Contains(source.Cells))
        {
            return;
        }

        double distance = (target.Center - source.Center).Length;
        bool wantsMultipole = rule.IsWorthExpanding(source, ExpansionKind.Multipole, distance);
        bool wantsLocal = rule.IsWorthExpanding(target, ExpansionKind.Local, distance);
        bool excludesNone = !source.Cells.Meets(excludedByAny[target.Index]);
        bool usesMultipole = wantsMultipole && excludesNone && ExpansionRule.IsWellSeparated(source, distance - target.Radius);
        bool usesLocal = wantsLocal && excludesNone && ExpansionRule.IsWellSeparated(target, distance - source.Radius);

        bool splittingGainsNothing = usesMultipole == wantsMultipole && usesLocal == wantsLocal;
        if (splittingGainsNothing || (source.IsLeaf && target.IsLeaf))
        {
            SourceList list = usesLocal ? AtCheckPoints(target) : AtTargets(target);
            if (usesMultipole)
            {
                AddExpansion(list, source, ExpansionKind.Multipole);
            }
            else
            {
                list.Patches.Add(source.Cells);
            }
        }
        else if (!source.IsLeaf && (target.IsLeaf || source.Radius > target.Radius))
        {
            Traverse(target, source.Children[0]);
            Traverse(target, source.Children[1]);
        }
        else
        {
            Traverse(target.Children[0], source);
            Traverse(target.Children[1], source);
        }
    }
}

/// <summary>Collects ranges of patches and of expansions in any order, to be merged into a <see cref="SourceSet"/>.</summary>
internal sealed class SourceList
{
    public List<IndexRange> Patches { get; } = [];

    public List<IndexRange> Expansions { get; } = [];

    public SourceSet ToSet() => Union(SourceSet.Empty);

    /// <summary>Returns the set of these sources and some others.</summary>
    public SourceSet Union(SourceSet others) => new(
        IndexRange.Union([.. others.Patches, .. Patches]),
        IndexRange.Union([.. others.Expansions, .. Expansions]));
}
