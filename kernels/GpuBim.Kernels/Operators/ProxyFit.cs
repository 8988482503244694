namespace GpuBim.Kernels.Operators;

/// <summary>
/// Takes the first of two steps that fit the equivalent (or proxy) charges of some expansions to the potentials at their check
/// points: it finds the potentials' coefficients in spherical harmonics.
/// <para>Weights holds the matrix. Input holds the potentials and Output gets the coefficients, each as one vector for each
/// column and, within the column, for each expansion.</para>
/// </summary>
internal readonly struct ProxyHarmonics(BlockMatrix matrix) : IAnyPrecisionKernel
{
    [MethodImpl(AggressiveOptimization)]
    public void Run<T, TView>(int block, int lane, Operands<TView> data)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        T coefficient = matrix.Times<T, TView>(data.Weights, data.Input, block, lane);
        data.Output.Store(block * Block.Size + lane, coefficient);
    }
}

/// <summary>
/// Takes the second step of the fit: it finds the equivalent charges whose potential has the given coefficients.
/// <para>Input holds the output of <see cref="ProxyHarmonics"/>. Output is the Input of <see cref="Matvec{TForm, TColumns}"/>,
/// where the charges become the strengths of the expansions.</para>
/// </summary>
/// <param name="matrix">The matrix for a ball of unit radius, in Weights.</param>
/// <param name="expansions">The equivalent charges of all the expansions of the sum.</param>
/// <param name="fitted">The number of expansions that this launch fits.</param>
/// <param name="cellList">The index from which Plan lists the cell of each of those.</param>
/// <param name="radii">The index from which Weights lists the radius of the ball of each cell.</param>
/// <param name="width">The number of columns in a group.</param>
internal readonly struct ProxyCharges(BlockMatrix matrix, SourceCells expansions, int fitted, int cellList, int radii, int width)
    : IAnyPrecisionKernel
{
    [MethodImpl(AggressiveOptimization)]
    public void Run<T, TView>(int block, int lane, Operands<TView> data)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        int vector = block / matrix.RowBlocks;
        int rowBlock = block - vector * matrix.RowBlocks;
        int column = vector / fitted;
        int expansion = vector - column * fitted;
        int group = column / width;
        int columnInGroup = column - group * width;

        int cell = data.Plan.Integer(cellList + expansion);
        int source = (cell * matrix.RowBlocks + rowBlock) * Block.Size + lane;
        T charge = data.Weights.Shared(radii + cell) * matrix.Times<T, TView>(data.Weights, data.Input, block, lane);
        data.Output.Scatter(expansions.StrengthsOf(group, width) + source * width + columnInGroup, width, charge);
    }
}

/// <summary>
/// Locates a dense matrix whose numbers of rows and of columns are multiples of <see cref="Block.Size"/>. Its entries go by block
/// of rows, then by column, then by row within the block.
/// </summary>
internal readonly struct BlockMatrix(int start, int rowBlocks, int columns)
{
    public readonly int RowBlocks = rowBlocks;
    private readonly int start = start;
    private readonly int columns = columns;

    /// <summary>Returns one block of the products of the matrix with consecutive vectors, counted by vector and row.</summary>
    [MethodImpl(AggressiveInlining)]
    public T Times<T, TView>(TView entries, TView vectors, int block, int lane)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        int vector = block / RowBlocks;
        int rowBlock = block - vector * RowBlocks;
        int entry = start + rowBlock * columns * Block.Size + lane;
        int first = vector * columns;
        int end = first + columns;

        // Four independent sums hide the latency of a multiply-add.
        T a = 0.0, b = 0.0, c = 0.0, d = 0.0;
        for (int at = first; at < end; at += 4, entry += 4 * Block.Size)
        {
            a = T.MultiplyAdd(entries.Load(entry), vectors.Shared(at), a);
            b = T.MultiplyAdd(entries.Load(entry + Block.Size), vectors.Shared(at, 1), b);
            c = T.MultiplyAdd(entries.Load(entry + 2 * Block.Size), vectors.Shared(at, 2), c);
            d = T.MultiplyAdd(entries.Load(entry + 3 * Block.Size), vectors.Shared(at, 3), d);
        }

        return a + b + (c + d);
    }
}
