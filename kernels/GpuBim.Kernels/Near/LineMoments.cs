namespace GpuBim.Kernels.Near;

/// <summary>Accumulates the integrals of a function against the first Chebyshev polynomials along one line of a patch.</summary>
internal struct LineMoments<T>
    where T : struct, ILane<T>
{
    private Quad<T> first, second, third, fourth;

    /// <summary>Adds value × Tₖ(x) to moment k, for k below the order.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Add(T value, T x, int order)
    {
        // The recurrence leaves the value out, so that it need not wait for it.
        var terms = new Chebyshev<T>(x, 1.0);
        first.Add(value, ref terms);
        if (order > 4)
        {
            second.Add(value, ref terms);
            if (order > 8)
            {
                third.Add(value, ref terms);
                if (order > 12)
                {
                    fourth.Add(value, ref terms);
                }
            }
        }
    }

    /// <summary>Adds terms[i] × moment j to the row at i × across + j × along, for i below <paramref name="lines"/>.</summary>
    [MethodImpl(AggressiveOptimization)]
    public readonly void AddTo<TView>(TView rows, int at, int across, int along, int lines, int order, Chebyshev<T> terms)
        where TView : struct, IView<T>
    {
        for (int row = at; row < at + lines * across; row += across)
        {
            AddTo(rows, row, along, order, terms.Next());
        }
    }

    /// <summary>Adds factor × moment j to the row at j × along.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly void AddTo<TView>(TView rows, int at, int along, int order, T factor)
        where TView : struct, IView<T>
    {
        first.AddTo(rows, at, along, order, factor);
        if (order > 4)
        {
            second.AddTo(rows, at + 4 * along, along, order - 4, factor);
        }

        if (order > 8)
        {
            third.AddTo(rows, at + 8 * along, along, order - 8, factor);
        }

        if (order > 12)
        {
            fourth.AddTo(rows, at + 12 * along, along, order - 12, factor);
        }
    }
}
