namespace GpuBim.Kernels.Near;

/// <summary>
/// Measures how smooth the kernel is on a piece of a patch, as seen from some targets. It takes f = 1/|x − y|², which has the same
/// singularities, at the Chebyshev points of a few lines. The tail of a line is |c₁₀| + |c₁₁| over c₀, where cₖ are the Chebyshev
/// coefficients of f.
/// <para>The samples of a piece are the points of its lines along u, and then of those along v. They are measured from the
/// piece's centre in units of its radius, and so are the targets.</para>
/// </summary>
internal static class KernelTail
{
    public const int Points = 12;

    /// <summary>
    /// There are this many lines along each parameter, evenly spaced from side to side. A target that a Gauss rule can serve is
    /// three quarters of a half-width away, so the nearest line is at most 5% further from it than the piece is.
    /// </summary>
    public const int Lines = 5;

    /// <summary>The lines along one parameter take this many doubles.</summary>
    public const int LinesLength = 3 * Points * Lines;

    /// <summary>A table holds the weights of c₁₀ for the first half of the points, and then those of c₁₁.</summary>
    public const int TableLength = Points;

    /// <summary>This is added to each squared distance. A target on a sample then has as large a tail as there can be.</summary>
    private const double Floor = 1e-30;

    /// <summary>Returns the largest tail of the lines that start at an index of the samples.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static T Largest<T, TView>(Vec3<T> x, TView samples, int first, TView table)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        T largest = 0.0;
        for (int line = first; line < first + LinesLength; line += 3 * Points)
        {
            T mean = 0.0, even = 0.0, odd = 0.0;
            for (int m = 0; m < Points / 2; m++)
            {
                // Two points that mirror each other share a division: 1/a ± 1/b = (b ± a)/(ab).
                Vec3<T> toFirst = x - Vec3<T>.Shared(samples, line + 3 * m);
                Vec3<T> toLast = x - Vec3<T>.Shared(samples, line + 3 * (Points - 1 - m));
                T a = toFirst.Dot(toFirst) + Floor;
                T b = toLast.Dot(toLast) + Floor;
                T inverse = (T)1.0 / (a * b);
                T sum = (b + a) * inverse;
                mean += sum;
                even = T.MultiplyAdd(table.Shared(m), sum, even);
                odd = T.MultiplyAdd(table.Shared(m, Points / 2), (b - a) * inverse, odd);
            }

            largest = T.Max(largest, T.Max(Abs(even + odd), Abs(even - odd)) / mean);
        }

        return largest;
    }

    [MethodImpl(AggressiveInlining)]
    private static T Abs<T>(T value)
        where T : struct, ILane<T> => T.Max(value, default(T) - value);
}
