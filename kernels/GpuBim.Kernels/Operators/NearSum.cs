namespace GpuBim.Kernels.Operators;

/// <summary>
/// Completes a layer's sum at each block of targets: the parts of the far sum, in a fixed order and so to the same bits, and the
/// near weights times the coefficients of their patches. It is bound by memory and not by arithmetic, so it stays in doubles.
/// <para>Geometry: the output of <see cref="Matvec{TForm, TColumns}"/>, whose tasks go by part and then by block.</para>
/// <para>Plan, in integers: where each block's near entries start, and where the last ends. An entry is where its rows start in
/// Weights, its first coefficient, and its number of coefficients.</para>
/// <para>Input: for each group of columns and each coefficient, the columns of the group.</para>
/// <para>Output: for each column and each block, one row.</para>
/// </summary>
internal readonly struct NearSum<TColumns>(NearLayout layout) : IKernel
    where TColumns : struct, IColumnCount
{
    [MethodImpl(AggressiveOptimization)]
    public void Run<T, TView>(int block, int lane, Operands<TView> data)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        (FarParts far, int blocks) = (layout.Far, layout.Blocks);
        int group = block / blocks, targets = block - group * blocks;
        int column = blocks * Block.Size, item = targets * Block.Size + lane;
        for (int c = group * TColumns.Value; c < (group + 1) * TColumns.Value; c++)
        {
            data.Output.Store(c * column + item, far.Total<T, TView>(data.Geometry, c * far.Count * column + item, column));
        }

        Sum<T, TView>(data, targets, lane, group)
            .AddTo(data.Output, group * TColumns.Value * column + item, column, TColumns.Value);
    }

    [MethodImpl(AggressiveOptimization)]
    private ColumnSums<T> Sum<T, TView>(Operands<TView> data, int targets, int lane, int group)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        (TView weights, TView input) = (data.Weights, data.Input);
        ColumnSums<T> sums = default;
        for (int entry = data.Plan.Integer(targets), end = data.Plan.Integer(targets + 1); entry < end; entry += 3)
        {
            int row = data.Plan.Integer(entry) + lane, count = data.Plan.Integer(entry + 2);
            int patch = (group * layout.Coefficients + data.Plan.Integer(entry + 1)) * TColumns.Value;
            for (int k = 0; k < count; k++)
            {
                TColumns.Add(ref sums, weights.Load(row + k * Block.Size), input, patch + k * TColumns.Value);
            }
        }

        return sums;
    }
}

/// <summary>The sizes that locate everything in the buffers of <see cref="NearSum{TColumns}"/>.</summary>
internal readonly struct NearLayout(int blocks, int coefficients, FarParts far)
{
    public readonly FarParts Far = far;
    public readonly int Blocks = blocks, Coefficients = coefficients;
}

/// <summary>The parts of a far sum: one for each image of a target and each chunk of its sources.</summary>
/// <param name="count">How many there are.</param>
/// <param name="bits">Of each number: 32 or 64.</param>
/// <param name="unit">What they are to be multiplied by.</param>
internal readonly struct FarParts(int count, int bits, double unit)
{
    public readonly int Count = count;
    private readonly int bits = bits;
    private readonly double unit = unit;

    [MethodImpl(AggressiveInlining)]
    public T Total<T, TView>(TView parts, int first, int stride)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        T sum = 0.0;
        for (int at = first; at < first + Count * stride; at += stride)
        {
            sum += bits == 32 ? parts.LoadFloats(at) : parts.Load(at);
        }

        return unit * sum;
    }
}
