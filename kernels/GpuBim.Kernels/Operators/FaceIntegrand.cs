using GpuBim.Kernels.Charts;

namespace GpuBim.Kernels.Operators;

/// <summary>
/// A target x as a rational patch y = P/w sees it. The numerator has only m and s, and w r = w x − P needs no division.
/// </summary>
internal struct FaceIntegrand<T> : INearIntegrand<T>
    where T : struct, ILane<T>
{
    private ChartLine<T> line;
    private Vec3<T> offset, linear, weight;
    private Cubic<T> grading;
    private T single, outerWeight;

    [MethodImpl(AggressiveOptimization)]
    public void Load<TView>(TView plan, int at, TView charts, int chart, int outerStride)
        where TView : struct, IView<T>
    {
        offset = Vec3<T>.Load(plan, at + NearTarget.Offset);
        linear = Vec3<T>.Load(plan, at + NearTarget.Linear);
        single = plan.Load(at + NearTarget.Single);
        int inner = chart + Chart.Maps + Chart.StrideU + Chart.StrideV - outerStride;
        grading = Cubic<T>.Shared(charts, inner);
        weight = Vec3<T>.Shared(charts, inner + Cubic<T>.Length);
    }

    [MethodImpl(AggressiveInlining)]
    public void Fix<TView>(TView charts, int chart, int outerStride, T outer)
        where TView : struct, IView<T>
    {
        int at = chart + Chart.Maps + outerStride;
        T graded = Cubic<T>.Shared(charts, at).At(outer);
        outerWeight = Quadratic(Vec3<T>.Shared(charts, at + Cubic<T>.Length), graded);
        line.Fix(charts, chart, outerStride, graded);
    }

    [MethodImpl(AggressiveInlining)]
    public readonly T At(T inner)
    {
        T graded = grading.At(inner), w = outerWeight * Quadratic(weight, graded);
        Vec3<T> apart = w * offset - line.At(graded);
        T square = apart.Dot(apart);
        return w * T.MultiplyAdd(w, linear.Dot(apart), single * square) * T.InverseSqrtCubed(square + NearTarget.Tiny);
    }

    [MethodImpl(AggressiveInlining)]
    private static T Quadratic(Vec3<T> c, T x) => T.MultiplyAdd(T.MultiplyAdd(c.Z, x, c.Y), x, c.X);
}
