namespace GpuBim.Kernels.Lanes;

/// <summary>
/// Holds four running sums. Kernels keep sums in named fields because an indexed array would leave the registers. Where a method
/// takes a count, only that many of the four are in use.
/// </summary>
internal struct Quad<T>
    where T : struct, ILane<T>
{
    public const int Count = 4;

    public T A, B, C, D;

    /// <summary>Adds factor × the next four terms of a Chebyshev recurrence.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Add(T factor, ref Chebyshev<T> terms)
    {
        A = T.MultiplyAdd(factor, terms.Next(), A);
        B = T.MultiplyAdd(factor, terms.Next(), B);
        C = T.MultiplyAdd(factor, terms.Next(), C);
        D = T.MultiplyAdd(factor, terms.Next(), D);
    }

    /// <summary>Adds factor × each sum to rows of a buffer that are <paramref name="stride"/> apart.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly void AddTo<TView>(TView rows, int at, int stride, int count, T factor)
        where TView : struct, IView<T>
    {
        rows.Store(at, T.MultiplyAdd(factor, A, rows.Load(at)));
        if (count > 1)
        {
            rows.Store(at + stride, T.MultiplyAdd(factor, B, rows.Load(at + stride)));
        }

        if (count > 2)
        {
            rows.Store(at + 2 * stride, T.MultiplyAdd(factor, C, rows.Load(at + 2 * stride)));
        }

        if (count > 3)
        {
            rows.Store(at + 3 * stride, T.MultiplyAdd(factor, D, rows.Load(at + 3 * stride)));
        }
    }

    /// <summary>Stores each sum in rows of a buffer that are <paramref name="stride"/> apart.</summary>
    [MethodImpl(AggressiveInlining)]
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
        }

        if (count > 3)
        {
            rows.Store(at + 3 * stride, D);
        }
    }

    /// <summary>Adds factor × numbers of a buffer that are <paramref name="stride"/> apart, the same in every lane.</summary>
    [MethodImpl(AggressiveInlining)]
    public void AddFrom<TView>(TView numbers, int at, int stride, int count, T factor)
        where TView : struct, IView<T>
    {
        A = T.MultiplyAdd(factor, numbers.Shared(at), A);
        if (count > 1)
        {
            B = T.MultiplyAdd(factor, numbers.Shared(at, stride), B);
        }

        if (count > 2)
        {
            C = T.MultiplyAdd(factor, numbers.Shared(at, 2 * stride), C);
        }

        if (count > 3)
        {
            D = T.MultiplyAdd(factor, numbers.Shared(at, 3 * stride), D);
        }
    }

    /// <summary>Returns the sum of the four, each times the next term of a Chebyshev recurrence.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly T Dot(ref Chebyshev<T> terms)
    {
        T sum = A * terms.Next();
        sum = T.MultiplyAdd(B, terms.Next(), sum);
        sum = T.MultiplyAdd(C, terms.Next(), sum);
        return T.MultiplyAdd(D, terms.Next(), sum);
    }
}
