using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GpuBim.Operators.Sums;

/// <summary>
/// A range is the integers from First to just before End. A set of integers is kept as an ascending array of ranges that do not
/// touch.
/// </summary>
internal readonly record struct IndexRange(int First, int End) : IComparable<IndexRange>
{
    public static IndexRange Empty => default;

    public int Length => End - First;

    /// <summary>Makes the range of one integer.</summary>
    public static IndexRange Of(int index) => new(index, index + 1);

    /// <summary>Returns the set that some ranges cover, and overwrites them in doing so.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static IndexRange[] Union(Span<IndexRange> ranges)
    {
        ranges.Sort();
        int count = 0;
        foreach (IndexRange next in ranges)
        {
            if (count > 0 && next.First <= ranges[count - 1].End)
            {
                IndexRange last = ranges[count - 1];
                ranges[count - 1] = new(last.First, Math.Max(last.End, next.End));
            }
            else
            {
                ranges[count++] = next;
            }
        }

        return ranges[..count].ToArray();
    }

    /// <summary>Returns the integers that are in one set and not in another.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static IndexRange[] Except(IndexRange[] set, IndexRange[] holes)
    {
        var rest = new List<IndexRange>(set.Length + holes.Length);
        int hole = 0;
        foreach (IndexRange range in set)
        {
            int first = range.First;
            while (first < range.End)
            {
                while (hole < holes.Length && holes[hole].End <= first)
                {
                    hole++;
                }

                IndexRange nextHole = hole < holes.Length ? holes[hole] : new(range.End, range.End);
                if (nextHole.First > first)
                {
                    rest.Add(new(first, Math.Min(nextHole.First, range.End)));
                }

                first = nextHole.End;
            }
        }

        return [.. rest];
    }

    /// <summary>Tells whether this range has an integer in common with a set.</summary>
    [MethodImpl(AggressiveOptimization)]
    public bool Meets(IndexRange[] set)
    {
        // Bisect for the first range of the set that ends after this one starts.
        int low = 0;
        int high = set.Length;
        while (low < high)
        {
            int middle = (low + high) / 2;
            if (set[middle].End <= First)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low < set.Length && set[low].First < End;
    }

    public bool Contains(IndexRange other) => First <= other.First && other.End <= End;

    public int CompareTo(IndexRange other) => First.CompareTo(other.First);
}
