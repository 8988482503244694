namespace GpuBim.Kernels.Operators;

/// <summary>
/// Selects how many right-hand sides share one evaluation of the kernel. It is a type, so that the compiler sees a constant. Each
/// count has its own code and not a branch, since .NET inlines only so much into one method and counts dead branches too. Eight
/// columns would pass that limit.
/// </summary>
internal interface IColumnCount
{
    static abstract int Value { get; }

    /// <summary>Adds factor × consecutive values.</summary>
    static abstract void Add<T, TView>(ref Quad<T> sums, T factor, TView values, int at)
        where T : struct, ILane<T>
        where TView : struct, IView<T>;
}

internal readonly struct OneColumn : IColumnCount
{
    public static int Value => 1;

    [MethodImpl(AggressiveInlining)]
    public static void Add<T, TView>(ref Quad<T> sums, T factor, TView values, int at)
        where T : struct, ILane<T>
        where TView : struct, IView<T> => sums.A = T.MultiplyAdd(factor, values.Shared(at), sums.A);
}

internal readonly struct TwoColumns : IColumnCount
{
    public static int Value => 2;

    [MethodImpl(AggressiveInlining)]
    public static void Add<T, TView>(ref Quad<T> sums, T factor, TView values, int at)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        sums.A = T.MultiplyAdd(factor, values.Shared(at), sums.A);
        sums.B = T.MultiplyAdd(factor, values.Shared(at, 1), sums.B);
    }
}

internal readonly struct FourColumns : IColumnCount
{
    public static int Value => 4;

    [MethodImpl(AggressiveInlining)]
    public static void Add<T, TView>(ref Quad<T> sums, T factor, TView values, int at)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        sums.A = T.MultiplyAdd(factor, values.Shared(at), sums.A);
        sums.B = T.MultiplyAdd(factor, values.Shared(at, 1), sums.B);
        sums.C = T.MultiplyAdd(factor, values.Shared(at, 2), sums.C);
        sums.D = T.MultiplyAdd(factor, values.Shared(at, 3), sums.D);
    }
}
