namespace GpuBim.Kernels.Factors;

/// <summary>
/// Does one step of block Gaussian elimination, A = LU, in a form that leaves the inverses of the factors in place of A. With the
/// pivot P = Aₖₖ, the step is Aᵢⱼ ← Aᵢⱼ − Aᵢₖ P⁻¹ Aₖⱼ. It also sets Aᵢₖ ← Aᵢₖ P⁻¹, Aₖⱼ ← −P⁻¹ Aₖⱼ and Aₖₖ ← P⁻¹, and leaves alone
/// the tiles with i ≤ k and j &lt; k. In the end the tiles below the diagonal hold I − L⁻¹, and the others U⁻¹.
/// <para>Each block is some tiles of one strip. Plan holds integers: each <see cref="Strip"/>.</para>
/// <para>Input holds the <see cref="PivotSpace"/> of each matrix. Output holds the matrices.</para>
/// </summary>
/// <param name="step">The number k.</param>
/// <param name="cuts">The number of blocks for each strip.</param>
/// <param name="tilesPerCut">The most tiles of a block.</param>
internal readonly struct Eliminate(int step, int cuts, int tilesPerCut) : IKernel
{
    [MethodImpl(AggressiveOptimization)]
    public void Run<T, TView>(int block, int lane, Operands<TView> data)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        int index = block / cuts;
        int cut = block - index * cuts;
        int strip = index * Strip.Length;
        int tiles = data.Plan.Integer(strip + Strip.Tiles);
        int number = data.Plan.Integer(strip + Strip.Number);
        int first = cut * tilesPerCut;
        int end = Math.Min(first + tilesPerCut, tiles);
        if (number <= step)
        {
            // All that is left to find of this strip is its part of U⁻¹.
            first = number < data.Plan.Integer(strip + Strip.FirstWanted) ? end : Math.Max(first, step);
        }

        if (first >= end)
        {
            return;
        }

        int space = data.Plan.Integer(strip + Strip.Space);
        int output = data.Plan.Integer(strip + Strip.Matrix) + Tile.At(number, 0, tiles) + lane;
        TileRow<T> inColumn = TileRow<T>.Load(data.Input, space + PivotSpace.InColumn(number) + lane);
        TileRow<T> multipliers = inColumn.Times(data.Input, space + PivotSpace.Inverse);
        Update(multipliers, data.Input, space, data.Output, output, first, end, number);
    }

    [MethodImpl(AggressiveOptimization)]
    private void Update<T, TView>(
        TileRow<T> multipliers, TView pivots, int space, TView matrices, int output, int first, int end, int number)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        TileRow<T> own = multipliers;
        for (int tile = first; tile < end; tile++)
        {
            bool isInLineWithPivot = number == step || tile == step;
            int inRow = space + PivotSpace.InRow(tile);
            int at = output + tile * Tile.Length;
            for (int column = 0; column < Tile.Length; column += Quad<T>.Count * Block.Size)
            {
                Quad<T> change = own.TimesFour(pivots, inRow + column);
                if (isInLineWithPivot)
                {
                    change.Store(matrices, at + column, Block.Size, Quad<T>.Count);
                }
                else
                {
                    change.AddTo(matrices, at + column, Block.Size, Quad<T>.Count, factor: 1.0);
                }
            }
        }
    }
}
