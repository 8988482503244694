using GpuBim.Kernels.Charts;

namespace GpuBim.Kernels.Near;

/// <summary>
/// Evaluates the kernel between a target x = c + A u and a patch of the ellipsoid y = c + A v, with Δ = u − v. On the target's
/// own body only q remains of the numerator, so that nothing cancels as y nears x.
/// </summary>
internal struct EllipsoidIntegrand<T> : INearIntegrand<T>
    where T : struct, ILane<T>
{
    private ChartLine<T> line;
    private Vec3<T> offset, linear, quadratic, pole, semiAxes, squaredAxes;
    private T constant;

    [MethodImpl(AggressiveOptimization)]
    public void Load<TView>(TView plan, int target, int chart, int outerStride)
        where TView : struct, IView<T>
    {
        offset = Vec3<T>.Load(plan, target + NearTarget.Offset);
        linear = Vec3<T>.Load(plan, target + NearTarget.Linear);
        constant = plan.Load(target + NearTarget.Constant);
        pole = Vec3<T>.Shared(plan, chart + Chart.Pole);
        semiAxes = Vec3<T>.Shared(plan, chart + Chart.SemiAxes);
        squaredAxes = semiAxes.Times(semiAxes);
        T q = plan.Load(target + NearTarget.Quadratic);
        quadratic = squaredAxes.MultiplyAdd(plan.Load(target + NearTarget.Single), new(q, q, q));
    }

    [MethodImpl(AggressiveInlining)]
    public void Fix<TView>(TView plan, int chart, int outerStride, T outer)
        where TView : struct, IView<T> => line.Fix(plan, chart, outerStride, outer);

    [MethodImpl(AggressiveInlining)]
    public readonly T At(T inner)
    {
        Vec3<T> delta = Delta(inner);
        Vec3<T> squares = delta.Times(delta);
        T numerator = quadratic.Dot(squares) + (linear.Dot(delta) + constant);
        return numerator * T.InverseSqrtCubed(squares.Dot(squaredAxes) + NearTarget.Tiny);
    }

    [MethodImpl(AggressiveInlining)]
    public readonly Separation<T> Apart(T inner) => new(Delta(inner).Times(semiAxes), 1.0);

    [MethodImpl(AggressiveInlining)]
    private readonly Vec3<T> Delta(T inner) => offset - Chart.Offset(pole, line.At(inner));
}
