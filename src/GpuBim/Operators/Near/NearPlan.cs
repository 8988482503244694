using System.Buffers;
using GpuBim.Discretization;
using GpuBim.Discretization.Surfaces;
using GpuBim.Kernels.Charts;
using GpuBim.Kernels.Launching;
using GpuBim.Kernels.Near;
using static GpuBim.Kernels.Near.NearPlanLayout;

namespace GpuBim.Operators.Near;

/// <summary>The part of a near quadrature's plan that one thread writes; see <see cref="NearPlanLayout"/>.</summary>
internal sealed class NearPlan : IDisposable
{
    private const int FirstCapacity = 1 << 12;

    /// <summary>Where the rows of each mirror image of the current entry's targets start.</summary>
    private readonly List<int> targets = [];

    private readonly List<Entry> entries = [];
    private double[] values = ArrayPool<double>.Shared.Rent(FirstCapacity);
    private int length;
    private int chart;

    /// <summary>The charts, targets and pieces.</summary>
    public ReadOnlySpan<double> Values => values.AsSpan(0, length);

    public int Entries => entries.Count;

    /// <summary>The evaluations of the kernel that the plan calls for.</summary>
    public long Points { get; private set; }

    public void Clear()
    {
        length = 0;
        Points = 0;
        entries.Clear();
    }

    /// <summary>Adds the chart that the next entries are on.</summary>
    public void StartPatch(Patch patch)
    {
        chart = length;
        patch.WriteChart(Extend(Block.Size * Block.CountFor(Chart.Length)));
    }

    /// <summary>Starts the entry of a block of targets, given the mirror images of the block that it adds up.</summary>
    public void StartEntry(ReadOnlySpan<TargetBlock> images, LayerForm form, Orders orders, int place)
    {
        targets.Clear();
        foreach (ref readonly TargetBlock image in images)
        {
            targets.Add(length);
            image.WriteRows(Extend(NearTarget.Length), form);
        }

        entries.Add(new(length, length, chart, orders, place));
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
        Points += (long)Block.Size * outerRule.Count * innerRule.Count;
    }

    /// <summary>Writes the records of the entries, for a plan in which <see cref="Values"/> start at an offset.</summary>
    public void WriteEntries(Span<double> records, int offset)
    {
        foreach (Entry entry in entries)
        {
            records[FirstPiece] = offset + entry.Start;
            records[EndOfPieces] = offset + entry.End;
            records[ChartAt] = offset + entry.Chart;
            records[OrderU] = entry.Orders.U;
            records[OrderV] = entry.Orders.V;
            records[Place] = entry.Place;
            records = records[EntryLength..];
        }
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

    private readonly record struct Entry(int Start, int End, int Chart, Orders Orders, int Place);
}
