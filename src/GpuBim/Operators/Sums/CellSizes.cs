namespace GpuBim.Operators.Sums;

/// <summary>
/// Says which points belong to each of a sequence of cells. A cell is a run of points that a sum never splits: a patch, a block
/// of targets, or the equivalent points of an expansion.
/// </summary>
/// <param name="starts">The first point of each cell, followed by the number of all points. No cell is empty.</param>
internal sealed class CellSizes(int[] starts)
{
    public int[] Starts => starts;

    public int Cells => starts.Length - 1;

    public int Points => starts[^1];

    /// <summary>Makes cells that all have the same number of points.</summary>
    public static CellSizes Uniform(int cells, int pointsPerCell)
    {
        var starts = new int[cells + 1];
        for (int cell = 0; cell <= cells; cell++)
        {
            starts[cell] = StagingBuffer.CheckedIndex((long)cell * pointsPerCell);
        }

        return new(starts);
    }

    /// <summary>Returns the indices of the points of a cell.</summary>
    public Range PointsOf(int cell) => starts[cell]..starts[cell + 1];

    /// <summary>Counts the points of a cell.</summary>
    public int PointsIn(int cell) => starts[cell + 1] - starts[cell];

    /// <summary>Counts the points of a set of cells.</summary>
    public int PointsIn(IndexRange[] set)
    {
        int points = 0;
        foreach (IndexRange cells in set)
        {
            points += starts[cells.End] - starts[cells.First];
        }

        return points;
    }

    /// <summary>Returns the sizes after the cells are rearranged, so that cell <c>order[k]</c> comes k-th.</summary>
    public CellSizes InOrder(int[] order)
    {
        var reordered = new int[order.Length + 1];
        for (int k = 0; k < order.Length; k++)
        {
            reordered[k + 1] = reordered[k] + PointsIn(order[k]);
        }

        return new(reordered);
    }
}
