namespace GpuBim.Kernels.Near;

/// <summary>
/// Evaluates the kernel between a block of targets x and the points y of one patch, taken line by line. Every form of it is (m·Δ
/// + q |Δ|² + e + s |r|²)/|r|³, where r = x − y and Δ is r in the chart's own coordinates.
/// </summary>
internal interface INearIntegrand<T>
    where T : struct, ILane<T>
{
    /// <summary>Reads the targets' <see cref="NearTarget"/> rows, and what all lines of the chart share.</summary>
    void Load<TView>(TView plan, int target, int chart, int outerStride)
        where TView : struct, IView<T>;

    /// <summary>Moves to the line on which the outer parameter has a value.</summary>
    void Fix<TView>(TView plan, int chart, int outerStride, T outer)
        where TView : struct, IView<T>;

    /// <summary>Returns the kernel at a point of that line.</summary>
    T At(T inner);

    /// <summary>Returns the vector r at a point of that line.</summary>
    Separation<T> Apart(T inner);
}

/// <summary>
/// Names the offsets of the rows of a block of targets: the offset from the patch's anchor, then m, q, e and s.
/// </summary>
internal static class NearTarget
{
    public const int Offset = 0, Linear = 3 * Block.Size, Quadratic = 6 * Block.Size, Constant = 7 * Block.Size;
    public const int Single = 8 * Block.Size, Length = 9 * Block.Size;

    /// <summary>
    /// This is added to squared distances, and is below any real one. A node that rounding puts on the target then counts as 0,
    /// not as 0/0.
    /// </summary>
    public const double Tiny = 1e-200;
}

/// <summary>Holds the vector r = x − y as the fraction (w r)/w, in which a rational chart gives it without a division.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Separation<T>(Vec3<T> numerator, T denominator)
    where T : struct, ILane<T>
{
    public readonly T Denominator = denominator;

    /// <summary>These are not a nested vector, since ILGPU takes any two structs of four doubles for one type.</summary>
    private readonly T x = numerator.X, y = numerator.Y, z = numerator.Z;

    public Vec3<T> Numerator
    {
        [MethodImpl(AggressiveInlining)]
        get => new(x, y, z);
    }

    /// <summary>Returns (m·r + s |r|²)/|r|³.</summary>
    [MethodImpl(AggressiveInlining)]
    public T Kernel(Vec3<T> m, T s)
    {
        Vec3<T> r = Numerator;
        T square = r.Dot(r);
        T numerator = Denominator * T.MultiplyAdd(Denominator, m.Dot(r), s * square);
        return numerator * T.InverseSqrtCubed(square + NearTarget.Tiny);
    }
}
