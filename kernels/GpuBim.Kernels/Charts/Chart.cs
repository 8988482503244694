namespace GpuBim.Kernels.Charts;

/// <summary>
/// The record of a patch: a quintic δ(u, v) on [−1, 1]², then the pole p, the semi-axes and the taper β. The patch is the
/// image of unit(p + δ) under the diagonal matrix A of the semi-axes, and a density on it is (1 + βu) times a polynomial.
/// </summary>
internal static class Chart
{
    /// <summary>The number of powers of each parameter.</summary>
    public const int Terms = 6;

    /// <summary>The coefficient of uⁱ vʲ is at i × StrideU + j × StrideV.</summary>
    public const int StrideU = 3 * Terms, StrideV = 3;

    public const int Pole = 3 * Terms * Terms, SemiAxes = Pole + 3, Taper = SemiAxes + 3, Length = Taper + 1;

    /// <summary>
    /// unit(p + δ) − p for a unit vector p, to the relative precision of δ. That keeps the digits of a gap that is far smaller
    /// than the bodies.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static Vec3<T> Offset<T>(Vec3<T> pole, Vec3<T> delta)
        where T : struct, ILane<T>
    {
        T excess = (pole + pole + delta).Dot(delta), square = excess + 1.0;
        T scale = T.InverseSqrt(square), shrink = scale - 1.0;

        // One Newton step on (1 + shrink)² (1 + excess) = 1 restores the digits that the subtraction lost.
        T defect = T.MultiplyAdd(shrink * (shrink + 2.0), square, excess);
        shrink = T.MultiplyAdd(defect, scale * -0.5, shrink);
        return pole.MultiplyAdd(shrink, scale * delta);
    }
}
