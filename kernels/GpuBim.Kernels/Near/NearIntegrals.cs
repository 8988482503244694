using GpuBim.Kernels.Charts;
using static GpuBim.Kernels.Near.NearPlanLayout;

namespace GpuBim.Kernels.Near;

/// <summary>
/// Computes the near and singular weights ∫∫ K(x, y(u, v)) (1 + βu) Tᵢ(u) Tⱼ(v) du dv of a block of targets x on one patch, by
/// Gauss quadrature on the pieces that the host has planned. Each block is one task.
/// <para>Geometry: the integers of each task; see <see cref="NearTaskLayout"/>.</para>
/// <para>Plan: see <see cref="NearPlanLayout"/>. Weights: the rules, as pairs of node and weight on [0, 1].</para>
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

        int end = tasks.Integer(task + NearTaskLayout.EndOfPieces);
        for (int piece = tasks.Integer(task + NearTaskLayout.FirstPiece); piece < end; piece += PieceLength)
        {
            if (TChart.IsEllipsoid)
            {
                IntegratePiece<T, TView, EllipsoidIntegrand<T>>(data, task, piece, lane, output);
            }
            else if (TChart.IsFace)
            {
                IntegratePiece<T, TView, FaceIntegrand<T>>(data, task, piece, lane, output);
            }
            else
            {
                IntegratePiece<T, TView, TubeIntegrand<T>>(data, task, piece, lane, output);
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static void IntegratePiece<T, TView, TIntegrand>(Operands<TView> data, int task, int piece, int lane, int output)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
        where TIntegrand : struct, INearIntegrand<T>
    {
        TView plan = data.Plan;
        TView rules = data.Weights;
        PieceHeader header = PieceHeader.Read<T, TView>(plan, data.Geometry, task, piece);
        int chart = header.ChartAt;
        int across = header.OuterStep * Block.Size;
        int along = header.InnerStep * Block.Size;
        T outerTaper = header.OuterTaper;
        T innerTaper = header.InnerTaper;
        TIntegrand integrand = default;
        integrand.Load(plan, header.Targets + lane, chart, header.Stride);
        for (int node = header.LineStart; node < header.LineEnd; node += header.LineStep)
        {
            PieceLine<T> line = PieceLine<T>.At(plan, piece + lane, rules, node, outerTaper);
            integrand.Fix(plan, chart, header.Stride, line.Outer);
            LineMoments<T> moments = IntegrateLine(ref integrand, line.Start, line.Width, innerTaper, header, rules);
            moments.AddTo(data.Output, output, across, along, header.OuterOrder, header.InnerOrder, new(line.Outer, line.Weight));
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static LineMoments<T> IntegrateLine<T, TView, TIntegrand>(
        ref TIntegrand integrand, T start, T width, T taper, PieceHeader header, TView rules)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
        where TIntegrand : struct, INearIntegrand<T>
    {
        LineMoments<T> moments = default;
        int order = header.InnerOrder;
        int end = header.InnerEnd;
        for (int node = header.InnerStart; node < end; node += RuleNodeLength)
        {
            T inner = T.MultiplyAdd(width, rules.Shared(node), start);
            T weight = T.MultiplyAdd(taper, inner, 1.0) * rules.Shared(node, 1);
            moments.Add(integrand.At(inner) * weight, inner, order);
        }

        return moments;
    }
}
