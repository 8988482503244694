namespace GpuBim.Kernels.Operators;

/// <summary>
/// Adds up the parts of some sums, in a fixed order so that the bits are reproducible.
/// <para>Input holds the parts, and Plan the table of the <see cref="PartList"/>.</para>
/// <para>Output gets one row for each column and, within the column, for each block of targets.</para>
/// </summary>
internal readonly struct AddParts(PartList parts) : IAnyPrecisionKernel
{
    [MethodImpl(AggressiveOptimization)]
    public void Run<T, TView>(int block, int lane, Operands<TView> data)
        where T : struct, ILane<T>
        where TView : struct, IView<T> =>
        data.Output.Store(block * Block.Size + lane, parts.Total<T, TView>(data.Input, data.Plan, block, lane));
}

/// <summary>
/// Completes the sum of a layer potential, by adding up the parts of its far sum and those of its near sum.
/// <para>Geometry holds the output of <see cref="Matvec{TForm, TColumns}"/>, and Plan the table of its parts.</para>
/// <para>Input holds the output of <see cref="NearSum{TColumns}"/>, and Weights the table of its parts.</para>
/// <para>Output gets one row for each column and, within the column, for each block of targets.</para>
/// </summary>
/// <param name="far">The parts of the far sum.</param>
/// <param name="farScale">The factor that undoes the scaling of the far sum's lengths and strengths.</param>
/// <param name="near">The parts of the near sum.</param>
internal readonly struct CompleteSum(PartList far, double farScale, PartList near) : IKernel
{
    [MethodImpl(AggressiveOptimization)]
    public void Run<T, TView>(int block, int lane, Operands<TView> data)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        T ofFar = far.Total<T, TView>(data.Geometry, data.Plan, block, lane);
        T ofNear = near.Total<T, TView>(data.Input, data.Weights, block, lane);
        data.Output.Store(block * Block.Size + lane, T.MultiplyAdd(ofFar, farScale, ofNear));
    }
}

/// <summary>
/// Locates the parts of some sums. So that a launch fills a GPU, the sum at each block of targets is cut into tasks, and each task
/// writes one part: a row for each column. The rows go by column and then by part, and the parts of a block are consecutive.
/// </summary>
/// <param name="blocks">The number of blocks of targets.</param>
/// <param name="count">The number of parts of all blocks, and so of tasks.</param>
/// <param name="table">The index of a table of integers: the first part of each block, and then the number of parts.</param>
/// <param name="bits">The size of each number, 32 or 64. It is not a bool, which ILGPU cannot pass to OpenCL.</param>
internal readonly struct PartList(int blocks, int count, int table, int bits)
{
    public const int FloatBits = 32, DoubleBits = 64;

    public readonly int Blocks = blocks, Count = count;
    private readonly int table = table, bits = bits;

    /// <summary>Adds up the parts of one row of the result, which is counted by column and then by block.</summary>
    [MethodImpl(AggressiveInlining)]
    public T Total<T, TView>(TView parts, TView integers, int row, int lane)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        int column = row / Blocks;
        int block = row - column * Blocks;
        int ofColumn = column * Count * Block.Size + lane;
        int end = ofColumn + integers.Integer(table + block + 1) * Block.Size;
        T sum = 0.0;
        for (int at = ofColumn + integers.Integer(table + block) * Block.Size; at < end; at += Block.Size)
        {
            sum += bits == FloatBits ? parts.LoadFloats(at) : parts.Load(at);
        }

        return sum;
    }
}
