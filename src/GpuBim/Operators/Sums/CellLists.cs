using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GpuBim.Operators.Sums;

/// <summary>Says where a list of ranges of cells lies in a plan, and how many points those cells have.</summary>
internal readonly record struct CellList(int First, int End, int Points);

/// <summary>Writes sets of cells into a plan, each cut into lists that have nearly equal numbers of points.</summary>
/// <param name="sizes">The sizes of the cells.</param>
/// <param name="pointsPerList">About the most points of a list. A cell is never cut, so a list may have more.</param>
/// <param name="integers">The plan, which gets the first cell and the end of each range.</param>
internal sealed class CellLists(CellSizes sizes, double pointsPerList, List<int> integers)
{
    private readonly List<CellList> lists = [];
    private IndexRange[]? last;

    /// <summary>Returns the lists of a set. Consecutive blocks of targets often have the very same set, and share them.</summary>
    public ReadOnlySpan<CellList> Of(IndexRange[] set)
    {
        if (!ReferenceEquals(set, last))
        {
            last = set;
            lists.Clear();
            Write(set);
        }

        return CollectionsMarshal.AsSpan(lists);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Write(IndexRange[] set)
    {
        int total = sizes.PointsIn(set);
        double goal = total / Math.Max(1, Math.Ceiling(total / pointsPerList));
        int start = integers.Count;
        int points = 0;
        foreach (IndexRange range in set)
        {
            for (int first = range.First; first < range.End;)
            {
                // A list ends at the boundary of a cell that is nearest to its goal.
                int end = goal == total ? range.End : first;
                while (end < range.End && (points == 0 && end == first || points + PointsToMiddle(first, end) < goal))
                {
                    end++;
                }

                if (end > first)
                {
                    integers.AddRange(first, end);
                    points += sizes.Starts[end] - sizes.Starts[first];
                }

                if (end < range.End)
                {
                    EndList();
                }

                first = end;
            }
        }

        EndList();

        void EndList()
        {
            if (points > 0)
            {
                lists.Add(new(start, integers.Count, points));
            }

            start = integers.Count;
            points = 0;
        }
    }

    /// <summary>Counts the points from the start of one cell to the middle of a later one.</summary>
    private int PointsToMiddle(int first, int cell) => sizes.Starts[cell] - sizes.Starts[first] + sizes.PointsIn(cell) / 2;
}
