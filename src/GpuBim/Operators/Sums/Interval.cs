using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GpuBim.Operators.Sums;

/// <summary>The integers from First to just before End. A set is an ascending array of intervals that do not touch.</summary>
internal readonly record struct Interval(int First, int End) : IComparable<Interval>
{
    public int Length => End - First;

    public int CompareTo(Interval other) => First.CompareTo(other.First);

    /// <summary>The set that some intervals cover; they are overwritten.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static Interval[] Union(Span<Interval> intervals)
    {
        intervals.Sort();
        int count = 0;
        foreach (Interval next in intervals)
        {
            if (count > 0 && next.First <= intervals[count - 1].End)
            {
                intervals[count - 1] = new(intervals[count - 1].First, Math.Max(intervals[count - 1].End, next.End));
            }
            else
            {
                intervals[count++] = next;
            }
        }

        return intervals[..count].ToArray();
    }

    /// <summary>What is in one set and not in another.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static Interval[] Except(Interval[] set, Interval[] holes)
    {
        var rest = new List<Interval>(set.Length + holes.Length);
        int hole = 0;
        foreach (Interval interval in set)
        {
            for (int first = interval.First; first < interval.End;)
            {
                while (hole < holes.Length && holes[hole].End <= first)
                {
                    hole++;
                }

                Interval next = hole < holes.Length ? holes[hole] : new(interval.End, interval.End);
                if (next.First > first)
                {
                    rest.Add(new(first, Math.Min(next.First, interval.End)));
                }

                first = next.End;
            }
        }

        return [.. rest];
    }

    /// <summary>The first interval of a set that has an integer in common with this one; an empty one if there is none.</summary>
    [MethodImpl(AggressiveOptimization)]
    public Interval FirstMet(Interval[] set)
    {
        (int low, int high) = (0, set.Length);
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = set[middle].End <= First ? (middle + 1, high) : (low, middle);
        }

        return low < set.Length && set[low].First < End ? set[low] : default;
    }

    public bool Contains(Interval other) => First <= other.First && other.End <= End;
}
