using GpuBim.Kernels.Charts;
using static GpuBim.Kernels.Near.NearPlanLayout;

namespace GpuBim.Kernels.Near;

/// <summary>
/// Computes the near and singular weights ∫∫ K(x, y(u, v)) (1 + βu) Tᵢ(u) Tⱼ(v) du dv of a block of targets x on one patch, by
/// Gauss quadrature on the pieces that the host has planned. Each block is one task.
/// <para>Geometry, Plan and Weights: see <see cref="PieceLines{TChart}"/>.</para>
/// <para>Output: for each task, one row for each (i, j).</para>
/// </summary>
/// <param name="firstTask">The index of Geometry at which the first task starts.</param>
internal readonly struct NearIntegrals<TChart>(int firstTask) : IFloatPairKernel
    where TChart : struct, IChartKind
{
    [MethodImpl(AggressiveOptimization)]
    public void Run<T, TView>(int block, int lane, Operands<TView> data)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        TView tasks = data.Geometry;
        int task = firstTask + block * NearTaskLayout.Length;
        int output = tasks.Integer(task + NearTaskLayout.Output) + lane;
        int count = tasks.Integer(task + NearTaskLayout.OrderU) * tasks.Integer(task + NearTaskLayout.OrderV);
        for (int k = 0; k < count; k++)
        {
            data.Output.Store(output + k * Block.Size, 0.0);
        }

        var sum = new MomentSum<T>(output);
        PieceLines<TChart>.AddTo<T, TView, MomentSum<T>>(ref sum, data, task, lane);
    }
}

/// <summary>Adds the moments of each line to the rows that start at an index of Output.</summary>
internal readonly struct MomentSum<T>(int output) : ILineSum<T>
    where T : struct, ILane<T>
{
    [MethodImpl(AggressiveInlining)]
    public void Add<TView, TIntegrand>(
        ref TIntegrand integrand, in PieceLine<T> line, in PieceHeader header, in Operands<TView> data)
        where TView : struct, IView<T>
        where TIntegrand : struct, INearIntegrand<T>
    {
        int across = header.OuterStep * Block.Size;
        int along = header.InnerStep * Block.Size;
        LineMoments<T> moments = Integrate(ref integrand, line, header, data.Weights);
        moments.AddTo(data.Output, output, across, along, header.OuterOrder, header.InnerOrder, new(line.Outer, line.Weight));
    }

    [MethodImpl(AggressiveOptimization)]
    private static LineMoments<T> Integrate<TView, TIntegrand>(
        ref TIntegrand integrand, in PieceLine<T> line, in PieceHeader header, TView rules)
        where TView : struct, IView<T>
        where TIntegrand : struct, INearIntegrand<T>
    {
        LineMoments<T> moments = default;
        int order = header.InnerOrder;
        int end = header.InnerEnd;
        for (int node = header.InnerStart; node < end; node += RuleNodeLength)
        {
            T inner = line.InnerAt(rules, node);
            moments.Add(integrand.At(inner) * line.WeightAt(rules, node, inner), inner, order);
        }

        return moments;
    }
}
