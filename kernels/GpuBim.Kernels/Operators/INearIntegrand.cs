namespace GpuBim.Kernels.Operators;

/// <summary>
/// The kernel between a block of targets and the points of one patch, taken line by line. Every form of it is
/// (m·Δ + q |Δ|² + e + s |r|²)/|r|³, where Δ is r = x − y in the chart's own coordinates.
/// </summary>
internal interface INearIntegrand<T>
    where T : struct, ILane<T>
{
    /// <summary>Reads the targets' <see cref="NearTarget"/> rows, and what all lines of the chart share.</summary>
    void Load<TView>(TView plan, int at, TView charts, int chart, int outerStride)
        where TView : struct, IView<T>;

    /// <summary>Moves to the line on which the outer parameter has a value.</summary>
    void Fix<TView>(TView charts, int chart, int outerStride, T outer)
        where TView : struct, IView<T>;

    T At(T inner);
}

/// <summary>Where each row of a block of targets starts: the offset from the patch's anchor, then m, q, e and s.</summary>
internal static class NearTarget
{
    public const int Offset = 0, Linear = 3 * Block.Size, Quadratic = 6 * Block.Size, Constant = 7 * Block.Size;
    public const int Single = 8 * Block.Size, Length = 9 * Block.Size;

    /// <summary>Below any real distance; a node that rounding puts on the target then counts as 0, not as 0/0.</summary>
    public const double Tiny = 1e-200;
}
