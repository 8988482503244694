namespace GpuBim.Kernels.Factors;

/// <summary>
/// Begins a step of <see cref="Eliminate"/>. It inverts the pivot tile, and copies the tiles in line with it, which the step
/// will overwrite. Each block is one strip.
/// <para>Plan holds integers: a <see cref="Strip"/> for each block. Weights starts with the identity as a tile.</para>
/// <para>Input holds the matrices. Output gets the <see cref="PivotSpace"/> of each.</para>
/// </summary>
/// <param name="step">The number of the pivot's strip.</param>
internal readonly struct TakePivot(int step) : IKernel
{
    [MethodImpl(AggressiveOptimization)]
    public void Run<T, TView>(int block, int lane, Operands<TView> data)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        int strip = block * Strip.Length;
        int matrix = data.Plan.Integer(strip + Strip.Matrix);
        int tiles = data.Plan.Integer(strip + Strip.Tiles);
        int number = data.Plan.Integer(strip + Strip.Number);
        int space = data.Plan.Integer(strip + Strip.Space) + lane;
        int column = space + PivotSpace.InColumn(number);
        int row = space + PivotSpace.InRow(number);
        if (number != step)
        {
            Copy<T, TView>(data.Input, matrix + Tile.At(number, step, tiles) + lane, 1.0, data.Output, column);
            Copy<T, TView>(data.Input, matrix + Tile.At(step, number, tiles) + lane, -1.0, data.Output, row);
            return;
        }

        Copy<T, TView>(data.Weights, lane, 1.0, data.Output, column);
        Copy<T, TView>(data.Weights, lane, 1.0, data.Output, row);
        Copy<T, TView>(data.Weights, lane, 1.0, data.Output, space + PivotSpace.Inverse);
        Invert<T, TView>(data.Input, matrix + Tile.At(step, step, tiles), data.Output, space);
    }

    [MethodImpl(AggressiveOptimization)]
    private static void Copy<T, TView>(TView source, int from, T factor, TView destination, int to)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        for (int column = 0; column < Tile.Length; column += Block.Size)
        {
            destination.Store(to + column, factor * source.Load(from + column));
        }
    }

    /// <summary>
    /// The operations on columns that turn a tile into the identity also turn the identity into its inverse. Lanes cannot read
    /// each other's numbers, so each does them on a whole copy of the tile, and on its own row of the identity after that.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Invert<T, TView>(TView matrices, int tile, TView rows, int space)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        for (int row = 0; row < Block.Size; row++)
        {
            for (int column = 0; column < Block.Size; column++)
            {
                rows.Store(space + row * Tile.Length + column * Block.Size, matrices.Shared(tile + column * Block.Size + row));
            }
        }

        for (int pivot = 0; pivot < Block.Size; pivot++)
        {
            int pivotRow = space + pivot * Tile.Length;
            T inverse = (T)1.0 / rows.Load(pivotRow + pivot * Block.Size);
            for (int row = pivotRow + Tile.Length; row <= space + PivotSpace.Inverse; row += Tile.Length)
            {
                T factor = inverse * rows.Load(row + pivot * Block.Size);
                for (int column = 0; column < Tile.Length; column += Block.Size)
                {
                    rows.Store(row + column, rows.Load(row + column) - factor * rows.Load(pivotRow + column));
                }

                rows.Store(row + pivot * Block.Size, factor);
            }
        }
    }
}

/// <summary>
/// Lays out what <see cref="TakePivot"/> writes for one matrix. It starts with the lanes' copies of each row of the pivot.
/// </summary>
internal static class PivotSpace
{
    /// <summary>This is where the inverse of the pivot starts.</summary>
    public const int Inverse = Block.Size * Tile.Length;

    /// <summary>Returns where a tile of the pivot's column starts. The identity stands for the pivot itself.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int InColumn(int number) => Inverse + (1 + 2 * number) * Tile.Length;

    /// <summary>
    /// Returns where the opposite of a tile of the pivot's row starts. The identity stands for the pivot itself.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static int InRow(int number) => InColumn(number) + Tile.Length;

    /// <summary>Returns the doubles that a matrix with so many tiles along a side needs.</summary>
    public static int LengthFor(int tiles) => InColumn(tiles);
}
