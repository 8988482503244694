namespace GpuBim.Kernels.Charts;

/// <summary>
/// Names the offsets in the record of a patch on [−1, 1]², which holds a quintic, the taper β, and what its kind adds. A density
/// on the patch is (1 + βu) times a polynomial.
/// <para>
/// <see cref="OnEllipsoid"/> adds the pole p and the semi-axes. The quintic is δ(u, v), and the patch is the image of
/// unit(p + δ) under the diagonal matrix A of the semi-axes.
/// </para>
/// <para>
/// <see cref="OnFace"/> adds a cubic grading g and a quadratic weight w for each parameter. The quintic is P, and the patch is
/// P(a, b)/(w₁(a) w₂(b)) at a = g₁(u), b = g₂(v).
/// </para>
/// <para>
/// <see cref="OnTube"/> adds a point of a surface of revolution and the meridian (sA + s²B)/(1 + bs²) through it. The quintic is
/// (t, s, 0), where t is the tangent of half the azimuth from that point.
/// </para>
/// </summary>
internal static class Chart
{
    /// <summary>The quintic has this many powers of each parameter.</summary>
    public const int Terms = 6;

    /// <summary>The coefficient of uⁱ vʲ is at i × StrideU + j × StrideV.</summary>
    public const int StrideU = 3 * Terms, StrideV = 3;

    public const int Taper = 3 * Terms * Terms, Pole = Taper + 1, SemiAxes = Pole + 3;

    /// <summary>The grading of a parameter, and then its weight, are at this plus its stride.</summary>
    public const int Maps = Taper + 1 - StrideV, Length = Maps + StrideU + Cubic<Scalar>.Length + 3;

    /// <summary>
    /// These offsets locate a tube's distance from the axis, the cosine and sine of its azimuth, the radial and axial parts of A
    /// and of B, and b.
    /// </summary>
    public const int Radius = Taper + 1, Azimuth = Radius + 1, MeridianA = Azimuth + 2, MeridianB = MeridianA + 2;

    /// <inheritdoc cref="Radius"/>
    public const int Bend = MeridianB + 2;

    /// <summary>
    /// Returns unit(p + δ) − p for a unit vector p, to the relative precision of δ. That keeps the digits of a gap that is far
    /// smaller than the bodies.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static Vec3<T> Offset<T>(Vec3<T> pole, Vec3<T> delta)
        where T : struct, ILane<T>
    {
        T excess = (pole + pole + delta).Dot(delta);
        T square = excess + 1.0;
        T scale = T.InverseSqrt(square);
        T shrink = scale - 1.0;

        // One Newton step on (1 + shrink)² (1 + excess) = 1 restores the digits that the subtraction lost.
        T defect = T.MultiplyAdd(shrink * (shrink + 2.0), square, excess);
        shrink = T.MultiplyAdd(defect, scale * -0.5, shrink);
        return pole.MultiplyAdd(shrink, scale * delta);
    }
}
