using System.Buffers;
using GpuBim.Discretization;
using GpuBim.Discretization.Surfaces;
using GpuBim.Kernels.Charts;
using GpuBim.Kernels.Launching;
using GpuBim.Kernels.Near;
using static GpuBim.Kernels.Near.NearPlanLayout;

namespace GpuBim.Operators.Near;

/// <summary>An entry is a block of targets on one element, with the pieces that cover the element for it.</summary>
/// <param name="Source">The element.</param>
/// <param name="FirstNode">The number of the element's first node.</param>
/// <param name="Size">The number of doubles in the entry's result.</param>
/// <param name="Chart">Where the element's chart is in the plan.</param>
internal readonly record struct PlannedEntry(SurfaceElement Source, int FirstNode, int Size, int Chart)
{
    /// <summary>Gets where its pieces start in the plan.</summary>
    public int Start { get; init; }

    public int End { get; init; }

    /// <summary>Gets where its result goes.</summary>
    public int Place { get; init; }
}

/// <summary>Gives the lengths of the loops that integrate a piece: its lines, the points on each, and the patch's orders.</summary>
internal readonly record struct PieceSize(int Lines, int Points, int OuterOrder, int InnerOrder)
{
    /// <summary>These are the instructions of a point, of each order at it, of a line, and of each weight that a line adds to.</summary>
    private const double PerPoint = 55, PerOrder = 2, PerLine = 230, PerWeight = 4;

    /// <summary>A pair of the far sum takes about this many.</summary>
    private const double PerPair = 12;

    /// <summary>Gets the cost for each target, in pairs of the far sum.</summary>
    public double Cost =>
        Lines * (Points * (PerPoint + PerOrder * InnerOrder) + PerLine + PerWeight * OuterOrder * InnerOrder) / PerPair;

    /// <summary>Gets a number by which pieces with the same loops sort together, the innermost loop first.</summary>
    public int Key
    {
        get
        {
            const int MaxCount = 127;
            int ofRules = Math.Min(Points, MaxCount) * (MaxCount + 1) + Math.Min(Lines, MaxCount);
            return (ofRules * MaxOrder + InnerOrder - 1) * MaxOrder + OuterOrder - 1;
        }
    }
}

/// <summary>The part of a near quadrature's plan that one thread writes; see <see cref="NearPlanLayout"/>.</summary>
internal sealed class NearPlan : IDisposable
{
    private const int FirstCapacity = 1 << 12;

    /// <summary>Where the rows of each mirror image of the current entry's targets start.</summary>
    private readonly List<int> targets = [];

    private readonly List<PlannedEntry> entries = [];
    private double[] values = ArrayPool<double>.Shared.Rent(FirstCapacity);
    private int length;
    private PlannedEntry ofPatch;

    /// <summary>The charts, targets and pieces.</summary>
    public ReadOnlySpan<double> Values => values.AsSpan(0, length);

    public IReadOnlyList<PlannedEntry> Entries => entries;

    public void Clear()
    {
        length = 0;
        entries.Clear();
    }

    /// <summary>Adds the chart that the next entries are on; see <see cref="PlannedEntry"/>.</summary>
    public void StartPatch(SurfaceElement source, int firstNode, int size)
    {
        ofPatch = new(source, firstNode, size, Chart: length);
        source.Patch.WriteChart(Extend(Block.Size * Block.CountFor(Chart.Length)));
    }

    /// <summary>Starts the entry of a block of targets, given the mirror images of the block that it adds up.</summary>
    public void StartEntry(ReadOnlySpan<TargetBlock> images, LayerForm form, int place)
    {
        targets.Clear();
        foreach (ref readonly TargetBlock image in images)
        {
            targets.Add(length);
            image.WriteRows(Extend(NearTarget.Length), form);
        }

        entries.Add(ofPatch with { Start = length, End = length, Place = place });
    }

    /// <summary>Adds a piece to that entry: one trapezoid for each lane, with the rules that they share.</summary>
    public void Add(int image, Parameter outer, Rule outerRule, Rule innerRule, ReadOnlySpan<Trapezoid> lanes)
    {
        int back = length - targets[image];
        Span<double> piece = Extend(PieceLength);
        piece[BackToTargets] = back;
        piece[OuterStride] = outer == Parameter.U ? Chart.StrideU : Chart.StrideV;
        piece[OuterRule] = outerRule.Start;
        piece[OuterRuleEnd] = outerRule.End;
        piece[InnerRule] = innerRule.Start;
        piece[InnerRuleEnd] = innerRule.End;
        for (int lane = 0; lane < Block.Size; lane++)
        {
            Trapezoid shape = lanes[lane];
            piece[A0 + lane] = shape.A0;
            piece[A1 + lane] = shape.A1;
            piece[B0 + lane] = shape.B0;
            piece[B1 + lane] = shape.B1;
            piece[W0 + lane] = shape.W0;
            piece[W1 + lane] = shape.W1;
            piece[SignedA1 + lane] = double.CopySign(shape.A1, shape.W0 + shape.W1);
        }

        entries[^1] = entries[^1] with { End = length };
    }

    /// <summary>Returns the size of the piece of an entry that starts at an index.</summary>
    public PieceSize SizeOf(int piece, in PlannedEntry entry)
    {
        Orders orders = entry.Source.Orders;
        bool isOuterU = values[piece + OuterStride] == Chart.StrideU;
        return new(
            Lines: (int)(values[piece + OuterRuleEnd] - values[piece + OuterRule]) / RuleNodeLength,
            Points: (int)(values[piece + InnerRuleEnd] - values[piece + InnerRule]) / RuleNodeLength,
            OuterOrder: isOuterU ? orders.U : orders.V,
            InnerOrder: isOuterU ? orders.V : orders.U);
    }

    public void Dispose() => ArrayPool<double>.Shared.Return(values);

    private Span<double> Extend(int count)
    {
        if (length + count > values.Length)
        {
            double[] larger = ArrayPool<double>.Shared.Rent(2 * values.Length);
            Values.CopyTo(larger);
            ArrayPool<double>.Shared.Return(values);
            values = larger;
        }

        length += count;
        return values.AsSpan(length - count, count);
    }
}
