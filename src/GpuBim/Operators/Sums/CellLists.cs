using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GpuBim.Devices;

namespace GpuBim.Operators.Sums;

/// <summary>Says where a list of ranges of cells lies in a plan, and how many points those cells have.</summary>
internal readonly record struct CellList(int First, int End, int Points);

/// <summary>Writes sets of cells into a plan, each cut into lists that have nearly equal numbers of points.</summary>
/// <param name="sizes">The sizes of the cells.</param>
/// <param name="pointsPerList">About the most points of a list. A cell is never cut, so a list may have more.</param>
/// <param name="integers">The plan, which gets the first cell and the end of each range.</param>
internal sealed class CellLists(CellSizes sizes, double pointsPerList, ScratchList<int> integers)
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
        var shares = new EqualShares(sizes.PointsIn(set), pointsPerList);
        int[] starts = sizes.Starts;
        int firstRange = integers.Count;
        foreach (IndexRange range in set)
        {
            int step = shares.IsUncut ? range.Length : 1;
            for (int first = range.First, end = first + step; first < range.End; end += step)
            {
                int points = shares.Take(starts[end] - starts[end - step]);
                if (points > 0 || end == range.End)
                {
                    integers.Add(first, end);
                    first = end;
                }

                if (points > 0)
                {
                    lists.Add(new(firstRange, integers.Count, points));
                    firstRange = integers.Count;
                }
            }
        }
    }
}
