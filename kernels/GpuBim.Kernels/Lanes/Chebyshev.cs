namespace GpuBim.Kernels.Lanes;

/// <summary>Generates the sequence factor × Tₖ(x) for k = 0, 1, …, by Tₖ₊₁ = 2x Tₖ − Tₖ₋₁.</summary>
[method: MethodImpl(AggressiveInlining)]
internal struct Chebyshev<T>(T x, T factor)
    where T : struct, ILane<T>
{
    private readonly T twice = x + x;
    private T current = factor, next = factor * x;

    [MethodImpl(AggressiveInlining)]
    public T Next()
    {
        T term = current;
        current = next;
        next = T.MultiplySubtract(twice, next, term);
        return term;
    }
}
