namespace GpuBim.Kernels.Near;

/// <summary>
/// Holds four running sums. Kernels keep sums in named fields because an indexed array would leave the registers. Where a method
/// takes a count, only that many of the four are in use.
/// </summary>
internal struct Quad<T>
    where T : struct, ILane<T>
{
    public const int Count = 4;

    private T a, b, c, d;

    /// <summary>Adds factor × the next four terms of a Chebyshev recurrence.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Add(T factor, ref Chebyshev<T> terms)
    {
        a = T.MultiplyAdd(factor, terms.Next(), a);
        b = T.MultiplyAdd(factor, terms.Next(), b);
        c = T.MultiplyAdd(factor, terms.Next(), c);
        d = T.MultiplyAdd(factor, terms.Next(), d);
    }

    /// <summary>Adds factor × each sum to rows of a buffer that are <paramref name="stride"/> apart.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly void AddTo<TView>(TView rows, int at, int stride, int count, T factor)
        where TView : struct, IView<T>
    {
        rows.Store(at, T.MultiplyAdd(factor, a, rows.Load(at)));
        if (count > 1)
        {
            rows.Store(at + stride, T.MultiplyAdd(factor, b, rows.Load(at + stride)));
        }

        if (count > 2)
        {
            rows.Store(at + 2 * stride, T.MultiplyAdd(factor, c, rows.Load(at + 2 * stride)));
        }

        if (count > 3)
        {
            rows.Store(at + 3 * stride, T.MultiplyAdd(factor, d, rows.Load(at + 3 * stride)));
        }
    }

    /// <summary>Stores each sum in rows of a buffer that are <paramref name="stride"/> apart.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly void Store<TView>(TView rows, int at, int stride, int count)
        where TView : struct, IView<T>
    {
        rows.Store(at, a);
        if (count > 1)
        {
            rows.Store(at + stride, b);
        }

        if (count > 2)
        {
            rows.Store(at + 2 * stride, c);
        }

        if (count > 3)
        {
            rows.Store(at + 3 * stride, d);
        }
    }

    /// <summary>Adds factor × numbers of a buffer that are <paramref name="stride"/> apart, the same in every lane.</summary>
    [MethodImpl(AggressiveInlining)]
    public void AddFrom<TView>(TView numbers, int at, int stride, int count, T factor)
        where TView : struct, IView<T>
    {
        a = T.MultiplyAdd(factor, numbers.Shared(at), a);
        if (count > 1)
        {
            b = T.MultiplyAdd(factor, numbers.Shared(at + stride), b);
        }

        if (count > 2)
        {
            c = T.MultiplyAdd(factor, numbers.Shared(at + 2 * stride), c);
        }

        if (count > 3)
        {
            d = T.MultiplyAdd(factor, numbers.Shared(at + 3 * stride), d);
        }
    }

    /// <summary>Returns the sum of the four, each times the next term of a Chebyshev recurrence.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly T Dot(ref Chebyshev<T> terms)
    {
        T sum = a * terms.Next();
        sum = T.MultiplyAdd(b, terms.Next(), sum);
        sum = T.MultiplyAdd(c, terms.Next(), sum);
        return T.MultiplyAdd(d, terms.Next(), sum);
    }
}
