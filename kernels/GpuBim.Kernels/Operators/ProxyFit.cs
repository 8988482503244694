namespace GpuBim.Kernels.Operators;

/// <summary>
/// The first step from the potentials at the check points of clusters to their proxy charges: the harmonics of the potentials.
/// Input and Output hold one vector for each column and each cluster; Weights holds the matrix.
/// </summary>
internal readonly struct ProxyHarmonics(BlockMatrix matrix) : IAnyPrecisionKernel
{
    [MethodImpl(AggressiveOptimization)]
    public void Run<T, TView>(int block, int lane, Operands<TView> data)
        where T : struct, ILane<T>
        where TView : struct, IView<T> =>
        data.Output.Store(block * Block.Size + lane, matrix.Times<T, TView>(data.Weights, data.Input, block, lane));
}

/// <summary>
/// The second step: the charges that have those harmonics, stored as the strengths of <paramref name="expansions"/>. The cell of
/// each cluster is in Plan from <paramref name="cells"/> on, and the radius of each cell is in Weights from
/// <paramref name="radii"/> on.
/// </summary>
internal readonly struct ProxyCharges(BlockMatrix matrix, Cells expansions, int clusters, int cells, int radii, int width)
    : IAnyPrecisionKernel
{
    [MethodImpl(AggressiveOptimization)]
    public void Run<T, TView>(int block, int lane, Operands<TView> data)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        int vector = block / matrix.RowBlocks, column = vector / clusters, group = column / width;
        int cell = data.Plan.Integer(cells + vector - column * clusters);
        int source = (cell * matrix.RowBlocks + block - vector * matrix.RowBlocks) * Block.Size + lane;
        T charge = data.Weights.Shared(radii + cell) * matrix.Times<T, TView>(data.Weights, data.Input, block, lane);
        data.Output.Scatter(expansions.StrengthsOf(group, width) + source * width + column - group * width, width, charge);
    }
}

/// <summary>
/// A dense matrix with whole blocks of rows and of columns, stored as one row for each block of rows and column.
/// </summary>
internal readonly struct BlockMatrix(int start, int rowBlocks, int columns)
{
    public readonly int RowBlocks = rowBlocks;
    private readonly int start = start, columns = columns;

    /// <summary>A block of the products with consecutive vectors.</summary>
    [MethodImpl(AggressiveInlining)]
    public T Times<T, TView>(TView entries, TView vectors, int block, int lane)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        int vector = block / RowBlocks, row = start + (block - vector * RowBlocks) * columns * Block.Size + lane;
        T a = 0.0, b = 0.0, c = 0.0, d = 0.0;
        for (int at = vector * columns, end = at + columns; at < end; at += 4, row += 4 * Block.Size)
        {
            a = T.MultiplyAdd(entries.Load(row), vectors.Shared(at), a);
            b = T.MultiplyAdd(entries.Load(row + Block.Size), vectors.Shared(at, 1), b);
            c = T.MultiplyAdd(entries.Load(row + 2 * Block.Size), vectors.Shared(at, 2), c);
            d = T.MultiplyAdd(entries.Load(row + 3 * Block.Size), vectors.Shared(at, 3), d);
        }

        return a + b + (c + d);
    }
}
