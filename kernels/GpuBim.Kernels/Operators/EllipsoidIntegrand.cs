using GpuBim.Kernels.Charts;

namespace GpuBim.Kernels.Operators;

/// <summary>
/// A target x = c + A u as a patch of the ellipsoid y = c + A v sees it, with Δ = u − v. On the target's own body only q
/// remains of the numerator, so that nothing cancels as y nears x.
/// </summary>
internal struct EllipsoidIntegrand<T> : INearIntegrand<T>
    where T : struct, ILane<T>
{
    private ChartLine<T> line;
    private Vec3<T> offset, linear, quadratic, pole, squaredAxes;
    private T constant;

    [MethodImpl(AggressiveOptimization)]
    public void Load<TView>(TView plan, int at, TView charts, int chart, int outerStride)
        where TView : struct, IView<T>
    {
        offset = Vec3<T>.Load(plan, at + NearTarget.Offset);
        linear = Vec3<T>.Load(plan, at + NearTarget.Linear);
        constant = plan.Load(at + NearTarget.Constant);
        pole = Vec3<T>.Shared(charts, chart + Chart.Pole);
        Vec3<T> semiAxes = Vec3<T>.Shared(charts, chart + Chart.SemiAxes);
        squaredAxes = semiAxes.Times(semiAxes);
        T q = plan.Load(at + NearTarget.Quadratic);
        quadratic = squaredAxes.MultiplyAdd(plan.Load(at + NearTarget.Single), new(q, q, q));
    }

    [MethodImpl(AggressiveInlining)]
    public void Fix<TView>(TView charts, int chart, int outerStride, T outer)
        where TView : struct, IView<T> => line.Fix(charts, chart, outerStride, outer);

    [MethodImpl(AggressiveInlining)]
    public readonly T At(T inner)
    {
        Vec3<T> apart = offset - Chart.Offset(pole, line.At(inner)), squares = apart.Times(apart);
        T numerator = quadratic.Dot(squares) + (linear.Dot(apart) + constant);
        return numerator * T.InverseSqrtCubed(squares.Dot(squaredAxes) + NearTarget.Tiny);
    }
}
