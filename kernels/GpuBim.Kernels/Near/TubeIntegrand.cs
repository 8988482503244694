using GpuBim.Kernels.Charts;

namespace GpuBim.Kernels.Near;

/// <summary>
/// Evaluates the kernel between a target x and a patch of a cylinder or a torus. The numerator of the kernel has only m and s.
/// </summary>
internal struct TubeIntegrand<T> : INearIntegrand<T>
    where T : struct, ILane<T>
{
    private ChartLine<T> line;
    private Tube<T> tube;
    private Vec3<T> offset, linear;
    private T single;

    [MethodImpl(AggressiveOptimization)]
    public void Load<TView>(TView plan, int target, int chart, int outerStride)
        where TView : struct, IView<T>
    {
        offset = Vec3<T>.Load(plan, target + NearTarget.Offset);
        linear = Vec3<T>.Load(plan, target + NearTarget.Linear);
        single = plan.Load(target + NearTarget.Single);
        tube = Tube<T>.Shared(plan, chart);
    }

    [MethodImpl(AggressiveInlining)]
    public void Fix<TView>(TView plan, int chart, int outerStride, T outer)
        where TView : struct, IView<T> => line.Fix(plan, chart, outerStride, outer);

    [MethodImpl(AggressiveInlining)]
    public readonly T At(T inner) => Apart(inner).Kernel(linear, single);

    [MethodImpl(AggressiveInlining)]
    public readonly Separation<T> Apart(T inner)
    {
        Vec3<T> point = line.At(inner);
        T w = tube.Denominator(point.X, point.Y);
        return new(w * offset - tube.Numerator(point.X, point.Y), w);
    }
}
