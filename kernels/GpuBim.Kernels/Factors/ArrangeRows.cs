namespace GpuBim.Kernels.Factors;

/// <summary>
/// Forms the rows of some systems from those of a layer operator, and stores them in <see cref="Tile"/>s. Each block is one row.
/// <para>Geometry holds the coefficients of each row. Plan holds integers: an <see cref="ArrangedRow"/> for each block.</para>
/// <para>Weights holds the identity as a tile, and then the number of the body of each row.</para>
/// <para>Input holds the rows of the layer. Output gets the matrices.</para>
/// </summary>
internal readonly struct ArrangeRows : IKernel
{
    [MethodImpl(AggressiveOptimization)]
    public void Run<T, TView>(int block, int lane, Operands<TView> data)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        int row = block * ArrangedRow.Length;
        int atNode = data.Plan.Integer(row + ArrangedRow.AtNode) + lane;
        int atImage = data.Plan.Integer(row + ArrangedRow.AtImage) + lane;
        int size = data.Plan.Integer(row + ArrangedRow.Size);
        int number = data.Plan.Integer(row + ArrangedRow.Number);
        int within = number % Block.Size;
        int output = data.Plan.Integer(row + ArrangedRow.Matrix) + (number - within) * size + within + lane * Block.Size;
        int bodies = Tile.Length + block - number + lane;

        int coefficients = block * ArrangedRow.Coefficients;
        T diagonal = data.Geometry.Shared(coefficients, ArrangedRow.Diagonal) * data.Weights.Load(within * Block.Size + lane);
        T ofNode = data.Geometry.Shared(coefficients, ArrangedRow.OfNode);
        T ofImage = data.Geometry.Shared(coefficients, ArrangedRow.OfImage);
        T ofNetCharge = data.Geometry.Shared(coefficients, ArrangedRow.OfNetCharge);
        T body = data.Weights.Shared(Tile.Length + block);
        for (int column = 0; column < size; column += Block.Size)
        {
            T apart = data.Weights.Load(bodies + column) - body;
            T isOnBody = T.Step((T)0.5 - apart * apart);
            T entry = ofNode * data.Input.Load(atNode + column) + ofImage * data.Input.Load(atImage + column);
            entry = T.MultiplyAdd(ofNetCharge, isOnBody, entry);
            if (column == number - within)
            {
                entry += diagonal;
            }

            data.Output.Scatter(output + column * Block.Size, Block.Size, entry);
        }
    }
}

/// <summary>Names the offsets of the numbers that describe one row of <see cref="ArrangeRows"/>.</summary>
internal static class ArrangedRow
{
    /// <summary>These integers are where the layer's rows at its node and at the node's image start in Input.</summary>
    public const int AtNode = 0, AtImage = 1;

    /// <summary>These are where its matrix starts in Output, the rows of that matrix, and its own number among them.</summary>
    public const int Matrix = 2, Size = 3, Number = 4;

    public const int Length = 5;

    /// <summary>
    /// These coefficients multiply its own unknown, the two rows of the layer, and the sum of the unknowns of its body.
    /// </summary>
    public const int Diagonal = 0, OfNode = 1, OfImage = 2, OfNetCharge = 3;

    public const int Coefficients = 4;
}
