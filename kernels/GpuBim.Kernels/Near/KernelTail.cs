namespace GpuBim.Kernels.Near;

/// <summary>
/// Measures how smooth the kernel is on a piece of a patch, as seen from some targets. It takes f = 1/|x − y|², which has the
/// same singularities, at the Chebyshev points of a few lines. The tail of a line is |c₁₀| + |c₁₁| over c₀, where cₖ are the
/// Chebyshev coefficients of f.
/// <para>The samples of a piece are its centre, the inverse of its size, its lines along u, and its lines along v. A line has the
/// x of all its points, then their y and their z. Those are measured from the centre, in units of the size.</para>
/// </summary>
internal static class KernelTail
{
    public const int Points = 12;

    /// <summary>
    /// There are this many lines along each parameter, evenly spaced from side to side. A target that a Gauss rule can serve is
    /// three quarters of a half-width away, so the nearest line is at most 5% further from it than the piece is.
    /// </summary>
    public const int Lines = 5;

    /// <summary>A line takes this many doubles, and those along one parameter this many.</summary>
    public const int LineLength = 3 * Points, LinesLength = Lines * LineLength;

    /// <summary>These are the offsets of the parts of a piece's samples, and their whole length.</summary>
    public const int Center = 0, Scale = 3, AlongU = 4, AlongV = AlongU + LinesLength, SamplesLength = AlongV + LinesLength;

    /// <summary>A sample takes about as much arithmetic as a pair of the far sum, and both tails take this many.</summary>
    public const int PairsPerTest = 2 * Lines * Points;

    /// <summary>A table holds the weights of c₁₀ for the first half of the points, and then those of c₁₁.</summary>
    public const int TableLength = Points;

    /// <summary>This is added to each squared distance. A target on a sample then has as large a tail as there can be.</summary>
    private const double Floor = 1e-30;

    /// <summary>Returns the largest tail of the lines along one parameter.</summary>
    /// <param name="target">The target, measured from the patch's anchor along the axes of its body.</param>
    /// <param name="samples">A buffer of samples.</param>
    /// <param name="piece">Where those of the piece start.</param>
    /// <param name="lines"><see cref="AlongU"/> or <see cref="AlongV"/>.</param>
    /// <param name="table">A buffer that starts with the table.</param>
    [MethodImpl(AggressiveOptimization)]
    public static T Largest<T, TView>(Vec3<T> target, TView samples, int piece, int lines, TView table)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        Vec3<T> x = samples.Shared(piece, Scale) * (target - Vec3<T>.Shared(samples, piece + Center));
        T floor = Floor;
        T largest = 0.0;
        for (int line = piece + lines; line < piece + lines + LinesLength; line += LineLength)
        {
            T mean = 0.0, even = 0.0, odd = 0.0;
            for (int m = 0; m < Points / 2; m++)
            {
                // Two points that mirror each other share a division: 1/a ± 1/b = (b ± a)/(ab).
                T a = SquaredDistance(x, samples, line + m, floor);
                T b = SquaredDistance(x, samples, line + Points - 1 - m, floor);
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
    private static T SquaredDistance<T, TView>(Vec3<T> target, TView samples, int point, T floor)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        T x = target.X - samples.Shared(point);
        T y = target.Y - samples.Shared(point, Points);
        T z = target.Z - samples.Shared(point, 2 * Points);
        return T.MultiplyAdd(x, x, T.MultiplyAdd(y, y, T.MultiplyAdd(z, z, floor)));
    }

    [MethodImpl(AggressiveInlining)]
    private static T Abs<T>(T value)
        where T : struct, ILane<T> => T.Max(value, default(T) - value);
}
