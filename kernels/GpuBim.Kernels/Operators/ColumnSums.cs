namespace GpuBim.Kernels.Operators;

/// <summary>
/// Holds one running sum for each column of a group, in named fields because an array would leave the registers.
/// </summary>
internal struct ColumnSums<T>
    where T : struct, ILane<T>
{
    public T A, B, C, D;

    /// <summary>Stores the first 1, 2 or 4 sums in rows of a buffer that are <paramref name="stride"/> apart.</summary>
    [MethodImpl(AggressiveOptimization)]
    public readonly void Store<TView>(TView rows, int at, int stride, int count)
        where TView : struct, IView<T>
    {
        rows.Store(at, A);
        if (count > 1)
        {
            rows.Store(at + stride, B);
        }

        if (count > 2)
        {
            rows.Store(at + 2 * stride, C);
            rows.Store(at + 3 * stride, D);
        }
    }
}
