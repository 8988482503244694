using GpuBim.Kernels.Charts;

namespace GpuBim.Kernels.Operators;

/// <summary>
/// The near and singular weights ∫∫ K(x, y(u, v)) (1 + βu) Tᵢ(u) Tⱼ(v) du dv of a block of targets x on one patch, by Gauss
/// quadrature on the pieces that the host has planned. A piece is a trapezoid in the parameters: with s and t in [0, 1], the
/// outer one is a₀ + a₁s and the inner one b₀ + b₁s + (w₀ + w₁s) t. Rectangles and Duffy's triangles are both of that form.
/// <para>Geometry: the <see cref="Chart"/> records. Weights: the rules, as pairs of node and weight on [0, 1].</para>
/// <para>Plan: for each entry, where its pieces start and end, and its chart. A piece is a header (how far back its
/// <see cref="NearTarget"/> rows are; the chart's stride for the outer parameter; the start and end of the outer rule and of
/// the inner one), then the rows a₀, a₁, b₀, b₁, w₀, w₁ and ±a₁, signed so that the Jacobian is positive.</para>
/// <para>Output: order² rows for each entry, counted from <paramref name="firstEntry"/>.</para>
/// </summary>
internal readonly struct NearIntegrals<TChart>(int order, int firstEntry) : IKernel
    where TChart : struct, IChartKind
{
    [MethodImpl(AggressiveOptimization)]
    public void Run<T, TView>(int block, int lane, Operands<TView> data)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        int output = (firstEntry + block) * order * order * Block.Size + lane;
        for (int k = 0; k < order * order; k++)
        {
            data.Output.Store(output + k * Block.Size, 0.0);
        }

        int entry = block * NearIntegrals.EntryLength, end = (int)data.Plan[entry + 1], chart = (int)data.Plan[entry + 2];
        for (int piece = (int)data.Plan[entry]; piece < end; piece += NearIntegrals.PieceLength)
        {
            if (TChart.IsRational)
            {
                IntegratePiece<T, TView, FaceIntegrand<T>>(data, chart, piece, lane, output);
            }
            else
            {
                IntegratePiece<T, TView, EllipsoidIntegrand<T>>(data, chart, piece, lane, output);
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void IntegratePiece<T, TView, TIntegrand>(Operands<TView> data, int chart, int piece, int lane, int output)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
        where TIntegrand : struct, INearIntegrand<T>
    {
        (TView plan, TView rules) = (data.Plan, data.Weights);
        int stride = (int)plan[piece + 1], rows = piece + NearIntegrals.HeaderLength + lane;
        int across = (stride == Chart.StrideU ? order : 1) * Block.Size, along = (order + 1) * Block.Size - across;
        (int innerRule, int innerEnd, int outerEnd) = ((int)plan[piece + 4], (int)plan[piece + 5], (int)plan[piece + 3]);
        double taper = data.Geometry[chart + Chart.Taper], outerTaper = stride == Chart.StrideU ? taper : 0;
        TIntegrand integrand = default;
        integrand.Load(plan, piece - (int)plan[piece] + lane, data.Geometry, chart, stride);
        for (int node = (int)plan[piece + 2]; node < outerEnd; node += 2)
        {
            T s = rules[node];
            T outer = T.MultiplyAdd(plan.Load(rows + Block.Size), s, plan.Load(rows));
            T start = T.MultiplyAdd(plan.Load(rows + 3 * Block.Size), s, plan.Load(rows + 2 * Block.Size));
            T width = T.MultiplyAdd(plan.Load(rows + 5 * Block.Size), s, plan.Load(rows + 4 * Block.Size));
            T weight = plan.Load(rows + 6 * Block.Size) * width * rules[node + 1] * T.MultiplyAdd(outerTaper, outer, 1.0);
            integrand.Fix(data.Geometry, chart, stride, outer);
            IntegrateLine(ref integrand, start, width, taper - outerTaper, rules, innerRule, innerEnd)
                .AddTo(data.Output, output, across, along, order, new(outer, weight));
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private LineMoments<T> IntegrateLine<T, TView, TIntegrand>(
        ref TIntegrand integrand, T start, T width, T taper, TView rules, int rule, int end)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
        where TIntegrand : struct, INearIntegrand<T>
    {
        LineMoments<T> moments = default;
        for (int node = rule; node < end; node += 2)
        {
            T inner = T.MultiplyAdd(width, rules[node], start);
            T weight = T.MultiplyAdd(taper, inner, 1.0) * rules[node + 1];
            moments.Add(integrand.At(inner) * weight, inner, order);
        }

        return moments;
    }
}

/// <summary>The sizes of <see cref="NearIntegrals{TChart}"/>.</summary>
internal static class NearIntegrals
{
    public const int MaxOrder = 16;
    public const int EntryLength = 3, HeaderLength = 8, PieceLength = HeaderLength + 7 * Block.Size;
}
