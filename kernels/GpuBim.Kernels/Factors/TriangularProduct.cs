namespace GpuBim.Kernels.Factors;

/// <summary>
/// Multiplies vectors by one of the inverse factors that <see cref="Eliminate"/> leaves. Each block is one strip with one vector.
/// <para>Plan holds integers: each <see cref="Strip"/>. Weights holds the factors.</para>
/// <para>Input holds the columns one after the other, each with a vector for each matrix. Output gets the products alike.</para>
/// </summary>
/// <param name="factor"><see cref="Lower"/> for L⁻¹, or <see cref="Upper"/> for the wanted rows of U⁻¹.</param>
/// <param name="firstStrip">The index of Plan at which the first strip starts.</param>
/// <param name="columns">The number of columns.</param>
/// <param name="length">The length of a column.</param>
internal readonly struct TriangularProduct(int factor, int firstStrip, int columns, int length) : IKernel
{
    public const int Lower = 0, Upper = 1;

    [MethodImpl(AggressiveOptimization)]
    public void Run<T, TView>(int block, int lane, Operands<TView> data)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        int index = block / columns;
        int strip = firstStrip + index * Strip.Length;
        int tiles = data.Plan.Integer(strip + Strip.Tiles);
        int number = data.Plan.Integer(strip + Strip.Number);
        int rows = data.Plan.Integer(strip + Strip.Matrix) + Tile.At(number, 0, tiles) + lane;
        int vector = data.Plan.Integer(strip + Strip.Space) + (block - index * columns) * length;
        int own = vector + number * Block.Size + lane;
        if (factor == Lower)
        {
            data.Output.Store(own, data.Input.Load(own) - Product<T, TView>(data.Weights, rows, data.Input, vector, 0, number));
        }
        else if (number >= data.Plan.Integer(strip + Strip.FirstWanted))
        {
            data.Output.Store(own, Product<T, TView>(data.Weights, rows, data.Input, vector, number, tiles));
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static T Product<T, TView>(TView factors, int rows, TView vectors, int vector, int first, int end)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        T sum = 0.0;
        for (int tile = first; tile < end; tile++)
        {
            sum += TileRow<T>.Load(factors, rows + tile * Tile.Length).Dot(vectors, vector + tile * Block.Size);
        }

        return sum;
    }
}
