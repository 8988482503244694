namespace GpuBim.Kernels.Factors;

/// <summary>
/// Lays out a square matrix in tiles of <see cref="Block.Size"/> rows and columns. A strip is one row of tiles. The strips follow
/// each other, and each is stored column by column, so that a lane is a row of the matrix.
/// </summary>
internal static class Tile
{
    public const int Length = Block.Size * Block.Size;

    /// <summary>Returns where a tile starts in a matrix that has so many along a side.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int At(int row, int column, int tiles) => (row * tiles + column) * Length;
}

/// <summary>Holds one row of a tile in each lane.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct TileRow<T>(T a, T b, T c, T d, T e, T f, T g, T h)
    where T : struct, ILane<T>
{
    [MethodImpl(AggressiveInlining)]
    public static TileRow<T> Load<TView>(TView tiles, int at)
        where TView : struct, IView<T> =>
        new(
            tiles.Load(at),
            tiles.Load(at + Block.Size),
            tiles.Load(at + 2 * Block.Size),
            tiles.Load(at + 3 * Block.Size),
            tiles.Load(at + 4 * Block.Size),
            tiles.Load(at + 5 * Block.Size),
            tiles.Load(at + 6 * Block.Size),
            tiles.Load(at + 7 * Block.Size));

    /// <summary>Returns the product of the row with a column of consecutive numbers, which is the same in every lane.</summary>
    [MethodImpl(AggressiveInlining)]
    public T Dot<TView>(TView numbers, int at)
        where TView : struct, IView<T>
    {
        T sum = a * numbers.Shared(at);
        sum = T.MultiplyAdd(b, numbers.Shared(at, 1), sum);
        sum = T.MultiplyAdd(c, numbers.Shared(at, 2), sum);
        sum = T.MultiplyAdd(d, numbers.Shared(at, 3), sum);
        sum = T.MultiplyAdd(e, numbers.Shared(at, 4), sum);
        sum = T.MultiplyAdd(f, numbers.Shared(at, 5), sum);
        sum = T.MultiplyAdd(g, numbers.Shared(at, 6), sum);
        return T.MultiplyAdd(h, numbers.Shared(at, 7), sum);
    }

    /// <summary>Returns its products with four columns of a tile, whose chains of additions run side by side.</summary>
    [MethodImpl(AggressiveInlining)]
    public Quad<T> TimesFour<TView>(TView tiles, int at)
        where TView : struct, IView<T>
    {
        Quad<T> sums = default;
        AddFour(ref sums, a, tiles, at, row: 0);
        AddFour(ref sums, b, tiles, at, row: 1);
        AddFour(ref sums, c, tiles, at, row: 2);
        AddFour(ref sums, d, tiles, at, row: 3);
        AddFour(ref sums, e, tiles, at, row: 4);
        AddFour(ref sums, f, tiles, at, row: 5);
        AddFour(ref sums, g, tiles, at, row: 6);
        AddFour(ref sums, h, tiles, at, row: 7);
        return sums;
    }

    /// <summary>Returns the product of the row with a whole tile.</summary>
    [MethodImpl(AggressiveOptimization)]
    public TileRow<T> Times<TView>(TView tiles, int at)
        where TView : struct, IView<T> =>
        new(
            Dot(tiles, at),
            Dot(tiles, at + Block.Size),
            Dot(tiles, at + 2 * Block.Size),
            Dot(tiles, at + 3 * Block.Size),
            Dot(tiles, at + 4 * Block.Size),
            Dot(tiles, at + 5 * Block.Size),
            Dot(tiles, at + 6 * Block.Size),
            Dot(tiles, at + 7 * Block.Size));

    [MethodImpl(AggressiveInlining)]
    private static void AddFour<TView>(ref Quad<T> sums, T factor, TView tiles, int at, int row)
        where TView : struct, IView<T>
    {
        sums.A = T.MultiplyAdd(factor, tiles.Shared(at, row), sums.A);
        sums.B = T.MultiplyAdd(factor, tiles.Shared(at, row + Block.Size), sums.B);
        sums.C = T.MultiplyAdd(factor, tiles.Shared(at, row + 2 * Block.Size), sums.C);
        sums.D = T.MultiplyAdd(factor, tiles.Shared(at, row + 3 * Block.Size), sums.D);
    }
}

/// <summary>Names the offsets of the integers that describe one strip of a matrix of <see cref="Tile"/>s.</summary>
internal static class Strip
{
    /// <summary>These are where the matrix starts, its tiles along a side, and the strip's number within it.</summary>
    public const int Matrix = 0, Tiles = 1, Number = 2;

    /// <summary>The unknowns of the strips before this one are not wanted.</summary>
    public const int FirstWanted = 3;

    /// <summary>
    /// This is where the matrix has its <see cref="PivotSpace"/> during elimination, and its vectors afterwards.
    /// </summary>
    public const int Space = 4;

    public const int Length = 5;
}
