using GpuBim.Kernels.Charts;
using static GpuBim.Kernels.Near.NearPlanLayout;

namespace GpuBim.Kernels.Near;

/// <summary>Holds what the lanes of a piece of a near quadrature share; see <see cref="NearPlanLayout"/>.</summary>
internal struct PieceHeader
{
    public int ChartAt, Stride, Targets, OuterOrder, InnerOrder, InnerStart, InnerEnd;

    /// <summary>The task takes the nodes of the outer rule from this start, at this step, up to this end.</summary>
    public int LineStart, LineStep, LineEnd;

    /// <summary>The coefficients of the patch lie this far apart along each of the two parameters.</summary>
    public int OuterStep, InnerStep;

    /// <summary>These are the taper β of each parameter.</summary>
    public double OuterTaper, InnerTaper;

    [MethodImpl(AggressiveInlining)]
    public static PieceHeader Read<T, TView>(TView plan, TView tasks, int task, int piece)
        where T : struct, ILane<T>
        where TView : struct, IView<T>
    {
        int orderU = tasks.Integer(task + NearTaskLayout.OrderU);
        int orderV = tasks.Integer(task + NearTaskLayout.OrderV);
        PieceHeader header = default;
        header.ChartAt = tasks.Integer(task + NearTaskLayout.ChartAt);
        double taper = plan[header.ChartAt + Chart.Taper];
        header.LineStart = (int)plan[piece + OuterRule] + RuleNodeLength * tasks.Integer(task + NearTaskLayout.FirstLine);
        header.LineStep = RuleNodeLength * tasks.Integer(task + NearTaskLayout.LineStep);
        header.LineEnd = (int)plan[piece + OuterRuleEnd];
        header.Stride = (int)plan[piece + OuterStride];
        header.Targets = piece - (int)plan[piece + BackToTargets];
        header.InnerStart = (int)plan[piece + InnerRule];
        header.InnerEnd = (int)plan[piece + InnerRuleEnd];
        header.OuterOrder = header.Stride == Chart.StrideU ? orderU : orderV;
        header.InnerOrder = orderU + orderV - header.OuterOrder;
        header.OuterStep = header.Stride == Chart.StrideU ? orderV : 1;
        header.InnerStep = orderV + 1 - header.OuterStep;
        header.OuterTaper = header.Stride == Chart.StrideU ? taper : 0;
        header.InnerTaper = taper - header.OuterTaper;
        return header;
    }
}

/// <summary>Describes the line of a piece at one node of its outer rule.</summary>
internal struct PieceLine<T>
    where T : struct, ILane<T>
{
    /// <summary>These are the outer parameter, and the start and the width of the inner one.</summary>
    public T Outer, Start, Width;

    /// <summary>This is the weight of the outer rule, times the Jacobian and the outer taper.</summary>
    public T Weight;

    /// <summary>This is the taper β of the inner parameter.</summary>
    public T Taper;

    [MethodImpl(AggressiveInlining)]
    public static PieceLine<T> At<TView>(TView plan, int rows, TView rules, int node, T outerTaper, T innerTaper)
        where TView : struct, IView<T>
    {
        T s = rules.Shared(node);
        T weight = rules.Shared(node, 1);
        PieceLine<T> line = default;
        line.Outer = T.MultiplyAdd(plan.Load(rows + A1), s, plan.Load(rows + A0));
        line.Start = T.MultiplyAdd(plan.Load(rows + B1), s, plan.Load(rows + B0));
        line.Width = T.MultiplyAdd(plan.Load(rows + W1), s, plan.Load(rows + W0));
        T jacobian = plan.Load(rows + A1) * line.Width;
        line.Weight = T.Max(jacobian, default(T) - jacobian) * weight * T.MultiplyAdd(outerTaper, line.Outer, 1.0);
        line.Taper = innerTaper;
        return line;
    }

    /// <summary>Returns the inner parameter at a node of the inner rule.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly T InnerAt<TView>(TView rules, int node)
        where TView : struct, IView<T> => T.MultiplyAdd(Width, rules.Shared(node), Start);

    /// <summary>Returns the weight of that node, times the inner taper.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly T WeightAt<TView>(TView rules, int node, T inner)
        where TView : struct, IView<T> => T.MultiplyAdd(Taper, inner, 1.0) * rules.Shared(node, 1);
}
