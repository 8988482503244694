using GpuBim.Kernels.Charts;
using static GpuBim.Kernels.Near.NearPlanLayout;

namespace GpuBim.Kernels.Near;

/// <summary>Integrates something along each line of a near quadrature, and adds up the results.</summary>
internal interface ILineSum<T>
    where T : struct, ILane<T>
{
    /// <summary>Adds the line to which the integrand has been moved.</summary>
    void Add<TView, TIntegrand>(ref TIntegrand integrand, in PieceLine<T> line, in PieceHeader header, in Operands<TView> data)
        where TView : struct, IView<T>
        where TIntegrand : struct, INearIntegrand<T>;
}

/// <summary>
/// Walks through the lines of the pieces of one task.
/// <para>Geometry: the integers of each task; see <see cref="NearTaskLayout"/>.</para>
/// <para>Plan: see <see cref="NearPlanLayout"/>. Weights: the rules, as pairs of node and weight on [0, 1].</para>
/// </summary>
internal static class PieceLines<TChart>
    where TChart : struct, IChartKind
{
    /// <summary>Adds all lines of the task that starts at an index to a sum.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void AddTo<T, TView, TSum>(ref TSum sum, Operands<TView> data, int task, int lane)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
        where TSum : struct, ILineSum<T>
    {
        int end = data.Geometry.Integer(task + NearTaskLayout.EndOfPieces);
        for (int piece = data.Geometry.Integer(task + NearTaskLayout.FirstPiece); piece < end; piece += PieceLength)
        {
            if (TChart.IsEllipsoid)
            {
                AddPiece<T, TView, TSum, EllipsoidIntegrand<T>>(ref sum, data, task, piece, lane);
            }
            else if (TChart.IsFace)
            {
                AddPiece<T, TView, TSum, FaceIntegrand<T>>(ref sum, data, task, piece, lane);
            }
            else
            {
                AddPiece<T, TView, TSum, TubeIntegrand<T>>(ref sum, data, task, piece, lane);
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static void AddPiece<T, TView, TSum, TIntegrand>(ref TSum sum, Operands<TView> data, int task, int piece, int lane)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
        where TSum : struct, ILineSum<T>
        where TIntegrand : struct, INearIntegrand<T>
    {
        TView plan = data.Plan;
        PieceHeader header = PieceHeader.Read<T, TView>(plan, data.Geometry, task, piece);
        T outerTaper = header.OuterTaper;
        T innerTaper = header.InnerTaper;
        TIntegrand integrand = default;
        integrand.Load(plan, header.Targets + lane, header.ChartAt, header.Stride);
        for (int node = header.LineStart; node < header.LineEnd; node += header.LineStep)
        {
            PieceLine<T> line = PieceLine<T>.At(plan, piece + lane, data.Weights, node, outerTaper, innerTaper);
            integrand.Fix(plan, header.ChartAt, header.Stride, line.Outer);
            sum.Add(ref integrand, line, header, data);
        }
    }
}
