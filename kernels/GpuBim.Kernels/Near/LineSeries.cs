namespace GpuBim.Kernels.Near;

/// <summary>Holds a density along one line of a patch, as the coefficients of its Chebyshev series.</summary>
internal struct LineSeries<T>
    where T : struct, ILane<T>
{
    private Quad<T> first, second, third, fourth;

    /// <summary>Sums the patch's double series, which starts at <paramref name="at"/>, over the outer parameter.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static LineSeries<T> Of<TView>(TView coefficients, int at, PieceHeader header, Chebyshev<T> outerTerms)
        where TView : struct, IView<T>
    {
        LineSeries<T> series = default;
        int step = header.InnerStep;
        int order = header.InnerOrder;
        for (int i = 0; i < header.OuterOrder; i++)
        {
            T term = outerTerms.Next();
            int line = at + i * header.OuterStep;
            series.first.AddFrom(coefficients, line, step, order, term);
            if (order > 4)
            {
                series.second.AddFrom(coefficients, line + 4 * step, step, order - 4, term);
            }

            if (order > 8)
            {
                series.third.AddFrom(coefficients, line + 8 * step, step, order - 8, term);
            }

            if (order > 12)
            {
                series.fourth.AddFrom(coefficients, line + 12 * step, step, order - 12, term);
            }
        }

        return series;
    }

    /// <summary>Returns the value at a point of the line.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly T At(T x, int order)
    {
        var terms = new Chebyshev<T>(x, 1.0);
        T sum = first.Dot(ref terms);
        if (order > 4)
        {
            sum += second.Dot(ref terms);
            if (order > 8)
            {
                sum += third.Dot(ref terms);
                if (order > 12)
                {
                    sum += fourth.Dot(ref terms);
                }
            }
        }

        return sum;
    }
}
