namespace GpuBim.Kernels.Operators;

/// <summary>
/// Holds one running sum for each column of a group, in named fields because an array would leave the registers.
/// </summary>
internal struct ColumnSums<T>
    where T : struct, ILane<T>
{
    public T A, B, C, D;

    /// <summary>Adds the first 1, 2 or 4 sums to rows of a buffer that are <paramref name="stride"/> apart.</summary>
    [MethodImpl(AggressiveOptimization)]
    public readonly void AddTo<TView>(TView rows, int at, int stride, int count)
        where TView : struct, IView<T>
    {
        Add(rows, at, A);
        if (count > 1)
        {
            Add(rows, at + stride, B);
        }

        if (count > 2)
        {
            Add(rows, at + 2 * stride, C);
            Add(rows, at + 3 * stride, D);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Add<TView>(TView rows, int at, T sum)
        where TView : struct, IView<T> => rows.Store(at, rows.Load(at) + sum);
}
