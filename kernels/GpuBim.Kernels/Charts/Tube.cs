namespace GpuBim.Kernels.Charts;

/// <summary>Represents a surface of revolution about z, measured from one of its points; see <see cref="Chart"/>.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Tube<T>(T radius, T cos, T sin, T radialA, T axialA, T radialB, T axialB, T bend)
    where T : struct, ILane<T>
{
    [MethodImpl(AggressiveInlining)]
    public static Tube<T> Shared<TView>(TView view, int chart)
        where TView : struct, IView<T> =>
        new(
            view.Shared(chart + Chart.Radius),
            view.Shared(chart + Chart.Azimuth),
            view.Shared(chart + Chart.Azimuth + 1),
            view.Shared(chart + Chart.MeridianA),
            view.Shared(chart + Chart.MeridianA + 1),
            view.Shared(chart + Chart.MeridianB),
            view.Shared(chart + Chart.MeridianB + 1),
            view.Shared(chart + Chart.Bend));

    /// <summary>Returns the denominator w of the point (t, s).</summary>
    [MethodImpl(AggressiveInlining)]
    public T Denominator(T t, T s) => T.MultiplyAdd(t, t, 1.0) * T.MultiplyAdd(bend * s, s, 1.0);

    /// <summary>
    /// Returns w times the vector to the point (t, s). With cos φ − 1 = −2t²/(1 + t²) nothing cancels, so a narrow gap keeps its
    /// digits.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public Vec3<T> Numerator(T t, T s)
    {
        T turned = T.MultiplyAdd(t, t, 1.0);
        T outward = s * T.MultiplyAdd(s, radialB, radialA);
        T around = (t + t) * T.MultiplyAdd(radius, T.MultiplyAdd(bend * s, s, 1.0), outward);
        T radial = outward * turned - t * around;
        return new(cos * radial - sin * around, sin * radial + cos * around, s * T.MultiplyAdd(s, axialB, axialA) * turned);
    }
}
