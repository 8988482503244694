namespace GpuBim.Kernels.Operators;

/// <summary>
/// Completes the sum of a layer potential at each block of targets. It adds up the parts of the far sum, in a fixed order so that
/// the bits are reproducible, and then adds the near weights times the coefficients of their patches. It is bound by memory and
/// not by arithmetic, so it always runs in doubles.
/// <para>Geometry holds the output of <see cref="Matvec{TForm, TColumns}"/>, whose tasks go by part and then by block.</para>
/// <para>Plan holds integers: the index of each block's first <see cref="NearSumEntry"/>, the index after the last entry, and
/// then the entries.</para>
/// <para>Weights holds one row for each coefficient of an entry.</para>
/// <para>Input holds the coefficients, by group of columns, then by coefficient, then by column.</para>
/// <para>Output gets one row for each column and, within the column, for each block.</para>
/// </summary>
internal readonly struct NearSum<TColumns>(NearLayout layout) : IKernel
    where TColumns : struct, IColumnCount
{
    [MethodImpl(AggressiveOptimization)]
    public void Run<T, TView>(int block, int lane, Operands<TView> data)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        int group = block / layout.Blocks;
        int targetBlock = block - group * layout.Blocks;
        int target = targetBlock * Block.Size + lane;
        int columnLength = layout.Blocks * Block.Size;
        int firstColumn = group * TColumns.Value;
        FarParts far = layout.Far;
        for (int column = firstColumn; column < firstColumn + TColumns.Value; column++)
        {
            T farSum = far.Total<T, TView>(data.Geometry, column * far.Count * columnLength + target, columnLength);
            data.Output.Store(column * columnLength + target, farSum);
        }

        Sum<T, TView>(data, targetBlock, lane, group)
            .AddTo(data.Output, firstColumn * columnLength + target, columnLength, TColumns.Value);
    }

    /// <summary>Sums weights times coefficients over the near entries of one block of targets.</summary>
    [MethodImpl(AggressiveOptimization)]
    private ColumnSums<T> Sum<T, TView>(Operands<TView> data, int targetBlock, int lane, int group)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        TView weights = data.Weights;
        TView input = data.Input;
        ColumnSums<T> sums = default;
        int end = data.Plan.Integer(targetBlock + 1);
        for (int entry = data.Plan.Integer(targetBlock); entry < end; entry += NearSumEntry.Length)
        {
            int firstRow = data.Plan.Integer(entry + NearSumEntry.Weights) + lane;
            int firstCoefficient = data.Plan.Integer(entry + NearSumEntry.FirstCoefficient);
            int count = data.Plan.Integer(entry + NearSumEntry.Coefficients);
            int firstInput = (group * layout.Coefficients + firstCoefficient) * TColumns.Value;
            for (int k = 0; k < count; k++)
            {
                TColumns.Add(ref sums, weights.Load(firstRow + k * Block.Size), input, firstInput + k * TColumns.Value);
            }
        }

        return sums;
    }
}

/// <summary>Names the offsets of the integers in Plan that describe one patch near one block of targets.</summary>
internal static class NearSumEntry
{
    /// <summary>This integer is the index in Weights of the entry's first row.</summary>
    public const int Weights = 0;

    /// <summary>This integer is the number of the patch's first coefficient within a column.</summary>
    public const int FirstCoefficient = 1;

    /// <summary>This integer is the number of the patch's coefficients.</summary>
    public const int Coefficients = 2;

    public const int Length = 3;
}

/// <summary>Holds the sizes that locate everything in the buffers of <see cref="NearSum{TColumns}"/>.</summary>
internal readonly struct NearLayout(int blocks, int coefficients, FarParts far)
{
    public readonly FarParts Far = far;

    /// <summary>There are this many blocks of targets.</summary>
    public readonly int Blocks = blocks;

    /// <summary>A column has this many coefficients, over all patches.</summary>
    public readonly int Coefficients = coefficients;
}

/// <summary>Describes the parts of a far sum. A target has one for each of its images and each chunk of its sources.</summary>
/// <param name="count">The number of parts of each target.</param>
/// <param name="bits">The size of each number, 32 or 64. It is not a bool, which ILGPU cannot pass to OpenCL.</param>
/// <param name="scale">The factor that undoes the scaling of the far sum's lengths and strengths.</param>
internal readonly struct FarParts(int count, int bits, double scale)
{
    public const int FloatBits = 32, DoubleBits = 64;

    public readonly int Count = count;
    private readonly int bits = bits;
    private readonly double scale = scale;

    /// <summary>Adds up the parts of a target, which lie <paramref name="stride"/> apart, and scales the total.</summary>
    [MethodImpl(AggressiveInlining)]
    public T Total<T, TView>(TView parts, int first, int stride)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        T sum = 0.0;
        for (int at = first; at < first + Count * stride; at += stride)
        {
            sum += bits == FloatBits ? parts.LoadFloats(at) : parts.Load(at);
        }

        return scale * sum;
    }
}
