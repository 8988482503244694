namespace GpuBim.Kernels.Charts;

/// <summary>Represents the polynomial c₀ + c₁x + c₂x² + c₃x³.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Cubic<T>(T c0, T c1, T c2, T c3)
    where T : struct, ILane<T>
{
    public const int Length = 4;

    /// <summary>Returns the same polynomial in every lane, from consecutive doubles.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Cubic<T> Shared<TView>(TView view, int at)
        where TView : struct, IView<T> => new(view.Shared(at), view.Shared(at, 1), view.Shared(at, 2), view.Shared(at, 3));

    [MethodImpl(AggressiveInlining)]
    public T At(T x) => T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(c3, x, c2), x, c1), x, c0);
}
