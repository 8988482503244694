namespace GpuBim.Operators.Sums;

/// <summary>The patches that each block of targets leaves out of its far sum, by their places in an order.</summary>
internal sealed class Exclusions
{
    /// <summary>If any block skips a body, the order must keep the patches of each body together.</summary>
    public Exclusions(SourcePoints sources, TargetPoints targets, int[] order)
    {
        var places = new int[order.Length];
        var bodies = new Dictionary<int, Interval>();
        for (int place = 0; place < order.Length; place++)
        {
            int body = sources.Bodies[order[place]];
            places[order[place]] = place;
            bodies[body] = new(bodies.TryGetValue(body, out Interval known) ? known.First : place, place + 1);
        }

        (Skipped, OfBlocks) = (new Interval[targets.Blocks], new Interval[targets.Blocks][]);
        for (int block = 0; block < targets.Blocks; block++)
        {
            NearEntry[] near = targets.Near[block];
            var holes = new Interval[near.Length + 1];
            for (int k = 0; k < near.Length; k++)
            {
                holes[k] = new(places[near[k].Patch], places[near[k].Patch] + 1);
            }

            holes[^1] = Skipped[block] = bodies.GetValueOrDefault(targets.SkippedBodies[block]);
            OfBlocks[block] = Interval.Union(holes.AsSpan(0, holes[^1].Length > 0 ? holes.Length : near.Length));
        }
    }

    /// <summary>The body that each block skips; empty if it skips none.</summary>
    public Interval[] Skipped { get; }

    /// <summary>That body and the near patches.</summary>
    public Interval[][] OfBlocks { get; }
}
