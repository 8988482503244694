namespace GpuBim.Operators.Sums;

/// <summary>
/// Lists the patches that each block of targets leaves out of its far sum: its near patches, and those of the body that it skips.
/// Patches are named by their ranks, which are their indices in the order of the plan.
/// </summary>
internal sealed class Exclusions
{
    private readonly IndexRange[] skippedBody;
    private readonly IndexRange[][] excluded;

    /// <summary>Finds the exclusions. If any block skips a body, the order must keep each body's patches together.</summary>
    public Exclusions(SourcePoints sources, TargetPoints targets, int[] order)
    {
        var ranks = new int[order.Length];
        var bodies = new Dictionary<int, IndexRange>();
        for (int rank = 0; rank < order.Length; rank++)
        {
            int patch = order[rank];
            ranks[patch] = rank;
            int body = sources.Bodies[patch];
            int first = bodies.TryGetValue(body, out IndexRange known) ? known.First : rank;
            bodies[body] = new(first, rank + 1);
        }

        skippedBody = new IndexRange[targets.Blocks];
        excluded = new IndexRange[targets.Blocks][];
        for (int block = 0; block < targets.Blocks; block++)
        {
            var ranges = new IndexRange[targets.Near[block].Length + 1];
            int count = 0;
            foreach (NearEntry entry in targets.Near[block])
            {
                ranges[count++] = IndexRange.Of(ranks[entry.Patch]);
            }

            if (bodies.TryGetValue(targets.SkippedBodies[block], out IndexRange body))
            {
                skippedBody[block] = body;
                ranges[count++] = body;
            }

            excluded[block] = IndexRange.Union(ranges.AsSpan(0, count));
        }
    }

    /// <summary>Returns the patches of the body that a block skips, if any. The block may be in any image.</summary>
    public IndexRange SkippedBy(int block) => skippedBody[block % skippedBody.Length];

    /// <summary>Returns the set of all patches that a block leaves out. The block may be in any image.</summary>
    public IndexRange[] ExcludedBy(int block) => excluded[block % excluded.Length];
}
