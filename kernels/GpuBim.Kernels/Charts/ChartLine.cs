namespace GpuBim.Kernels.Charts;

/// <summary>Holds a chart's polynomial along a line on which one parameter, the outer one, is fixed.</summary>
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
        int at = chart + (Chart.Terms - 1) * outer;

        // The sums are locals, or .NET would pass each step of them through memory.
        Vec3<T> a = Vec3<T>.Shared(charts, at);
        Vec3<T> b = Vec3<T>.Shared(charts, at + inner);
        Vec3<T> c = Vec3<T>.Shared(charts, at + 2 * inner);
        Vec3<T> d = Vec3<T>.Shared(charts, at + 3 * inner);
        Vec3<T> e = Vec3<T>.Shared(charts, at + 4 * inner);
        Vec3<T> f = Vec3<T>.Shared(charts, at + 5 * inner);
        for (at -= outer; at >= chart; at -= outer)
        {
            a = a.MultiplyAdd(value, Vec3<T>.Shared(charts, at));
            b = b.MultiplyAdd(value, Vec3<T>.Shared(charts, at + inner));
            c = c.MultiplyAdd(value, Vec3<T>.Shared(charts, at + 2 * inner));
            d = d.MultiplyAdd(value, Vec3<T>.Shared(charts, at + 3 * inner));
            e = e.MultiplyAdd(value, Vec3<T>.Shared(charts, at + 4 * inner));
            f = f.MultiplyAdd(value, Vec3<T>.Shared(charts, at + 5 * inner));
        }

        c0 = a;
        c1 = b;
        c2 = c;
        c3 = d;
        c4 = e;
        c5 = f;
    }

    /// <summary>Returns δ at a value of the inner parameter.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly Vec3<T> At(T t) =>
        c5.MultiplyAdd(t, c4).MultiplyAdd(t, c3).MultiplyAdd(t, c2).MultiplyAdd(t, c1).MultiplyAdd(t, c0);

    /// <summary>Returns the derivative of δ along the line.</summary>
    [MethodImpl(AggressiveOptimization)]
    public readonly Vec3<T> Slope(T t) =>
        c5.MultiplyAdd(t * (5 / 4.0), c4).MultiplyAdd(t * (4 / 3.0), c3).MultiplyAdd(t * (3 / 2.0), c2).MultiplyAdd(t * 2.0, c1);
}
