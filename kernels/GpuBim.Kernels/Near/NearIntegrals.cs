using GpuBim.Kernels.Charts;
using static GpuBim.Kernels.Near.NearPlanLayout;

namespace GpuBim.Kernels.Near;

/// <summary>
/// Computes the near and singular weights ∫∫ K(x, y(u, v)) (1 + βu) Tᵢ(u) Tⱼ(v) du dv of a block of targets x on one patch, by
/// Gauss quadrature on the pieces that the host has planned. Each block is one entry of the plan.
/// <para>Plan: see <see cref="NearPlanLayout"/>. Weights: the rules, as pairs of node and weight on [0, 1].</para>
/// <para>Output: at the entry's place, one row for each (i, j).</para>
/// </summary>
internal readonly struct NearIntegrals<TChart>(int entryLength) : IKernel
    where TChart : struct, IChartKind
{
    [MethodImpl(AggressiveOptimization)]
    public void Run<T, TView>(int block, int lane, Operands<TView> data)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        int entry = block * entryLength;
        int output = (int)data.Plan[entry + Place] + lane;
        int count = (int)data.Plan[entry + OrderU] * (int)data.Plan[entry + OrderV];
        for (int k = 0; k < count; k++)
        {
            data.Output.Store(output + k * Block.Size, 0.0);
        }

        int end = (int)data.Plan[entry + EndOfPieces];
        for (int piece = (int)data.Plan[entry + FirstPiece]; piece < end; piece += PieceLength)
        {
            if (TChart.IsEllipsoid)
            {
                IntegratePiece<T, TView, EllipsoidIntegrand<T>>(data, entry, piece, lane, output);
            }
            else if (TChart.IsFace)
            {
                IntegratePiece<T, TView, FaceIntegrand<T>>(data, entry, piece, lane, output);
            }
            else
            {
                IntegratePiece<T, TView, TubeIntegrand<T>>(data, entry, piece, lane, output);
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static void IntegratePiece<T, TView, TIntegrand>(Operands<TView> data, int entry, int piece, int lane, int output)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
        where TIntegrand : struct, INearIntegrand<T>
    {
        TView plan = data.Plan;
        TView rules = data.Weights;
        int chart = (int)plan[entry + ChartAt];
        PieceHeader header = PieceHeader.Read<T, TView>(plan, entry, piece);
        int across = header.OuterStep * Block.Size;
        int along = header.InnerStep * Block.Size;
        TIntegrand integrand = default;
        integrand.Load(plan, header.Targets + lane, chart, header.Stride);
        int end = (int)plan[piece + OuterRuleEnd];
        for (int node = (int)plan[piece + OuterRule]; node < end; node += 2)
        {
            PieceLine<T> line = PieceLine<T>.At(plan, piece + lane, rules[node], rules[node + 1], header.OuterTaper);
            integrand.Fix(plan, chart, header.Stride, line.Outer);
            LineMoments<T> moments = IntegrateLine(ref integrand, line.Start, line.Width, header, rules);
            moments.AddTo(data.Output, output, across, along, header.OuterOrder, header.InnerOrder, new(line.Outer, line.Weight));
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static LineMoments<T> IntegrateLine<T, TView, TIntegrand>(
        ref TIntegrand integrand, T start, T width, PieceHeader header, TView rules)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
        where TIntegrand : struct, INearIntegrand<T>
    {
        LineMoments<T> moments = default;
        T taper = header.InnerTaper;
        int order = header.InnerOrder;
        int end = header.InnerEnd;
        for (int node = header.InnerStart; node < end; node += 2)
        {
            T inner = T.MultiplyAdd(width, rules[node], start);
            T weight = T.MultiplyAdd(taper, inner, 1.0) * rules[node + 1];
            moments.Add(integrand.At(inner) * weight, inner, order);
        }

        return moments;
    }
}
