namespace GpuBim.Kernels.Charts;

/// <summary>A chart's polynomial along a line on which one parameter, the outer one, is fixed.</summary>
internal struct ChartLine<T>
    where T : struct, ILane<T>
{
    private Vec3<T> c0, c1, c2, c3, c4, c5;

    /// <summary>
    /// Fixes the parameter whose powers are <paramref name="outer"/> apart in the record at <paramref name="chart"/>.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public void Fix<TView>(TView charts, int chart, int outer, T value)
        where TView : struct, IView<T>
    {
        int inner = Chart.StrideU + Chart.StrideV - outer;
        this = default;
        for (int at = chart + (Chart.Terms - 1) * outer; at >= chart; at -= outer)
        {
            c0 = c0.MultiplyAdd(value, Vec3<T>.Shared(charts, at));
            c1 = c1.MultiplyAdd(value, Vec3<T>.Shared(charts, at + inner));
            c2 = c2.MultiplyAdd(value, Vec3<T>.Shared(charts, at + 2 * inner));
            c3 = c3.MultiplyAdd(value, Vec3<T>.Shared(charts, at + 3 * inner));
            c4 = c4.MultiplyAdd(value, Vec3<T>.Shared(charts, at + 4 * inner));
            c5 = c5.MultiplyAdd(value, Vec3<T>.Shared(charts, at + 5 * inner));
        }
    }

    /// <summary>δ at a value of the inner parameter.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly Vec3<T> At(T t) =>
        c5.MultiplyAdd(t, c4).MultiplyAdd(t, c3).MultiplyAdd(t, c2).MultiplyAdd(t, c1).MultiplyAdd(t, c0);

    /// <summary>The derivative of δ along the line.</summary>
    [MethodImpl(AggressiveOptimization)]
    public readonly Vec3<T> Slope(T t) =>
        c5.MultiplyAdd(t * (5 / 4.0), c4).MultiplyAdd(t * (4 / 3.0), c3).MultiplyAdd(t * (3 / 2.0), c2).MultiplyAdd(t * 2.0, c1);
}
