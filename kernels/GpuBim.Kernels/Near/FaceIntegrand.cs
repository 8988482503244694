using GpuBim.Kernels.Charts;

namespace GpuBim.Kernels.Near;

/// <summary>
/// Evaluates the kernel between a target x and a rational patch y = P/w. The numerator of the kernel has only m and s.
/// </summary>
/// <remarks>
/// ILGPU takes two structs with as many doubles for one type, and misplaces their nested fields. So no two integrands may have
/// the same size.
/// </remarks>
internal struct FaceIntegrand<T> : INearIntegrand<T>
    where T : struct, ILane<T>
{
    private ChartLine<T> line;
    private Vec3<T> offset, linear, weight;
    private Cubic<T> grading;
    private T single;

    [MethodImpl(AggressiveOptimization)]
    public void Load<TView>(TView plan, int target, int chart, int outerStride)
        where TView : struct, IView<T>
    {
        offset = Vec3<T>.Load(plan, target + NearTarget.Offset);
        linear = Vec3<T>.Load(plan, target + NearTarget.Linear);
        single = plan.Load(target + NearTarget.Single);
        grading = Cubic<T>.Shared(plan, InnerMaps(chart, outerStride));
    }

    [MethodImpl(AggressiveInlining)]
    public void Fix<TView>(TView plan, int chart, int outerStride, T outer)
        where TView : struct, IView<T>
    {
        int at = chart + Chart.Maps + outerStride;
        T graded = Cubic<T>.Shared(plan, at).At(outer);
        T outerWeight = Quadratic(Vec3<T>.Shared(plan, at + Cubic<T>.Length), graded);
        weight = outerWeight * Vec3<T>.Shared(plan, InnerMaps(chart, outerStride) + Cubic<T>.Length);
        line.Fix(plan, chart, outerStride, graded);
    }

    [MethodImpl(AggressiveInlining)]
    public readonly T At(T inner) => Apart(inner).Kernel(linear, single);

    [MethodImpl(AggressiveInlining)]
    public readonly Separation<T> Apart(T inner)
    {
        T graded = grading.At(inner);
        T w = Quadratic(weight, graded);
        return new(w * offset - line.At(graded), w);
    }

    /// <summary>Returns where the grading and the weight of the inner parameter lie.</summary>
    [MethodImpl(AggressiveInlining)]
    private static int InnerMaps(int chart, int outerStride) => chart + Chart.Maps + Chart.StrideU + Chart.StrideV - outerStride;

    [MethodImpl(AggressiveInlining)]
    private static T Quadratic(Vec3<T> c, T x) => T.MultiplyAdd(T.MultiplyAdd(c.Z, x, c.Y), x, c.X);
}
