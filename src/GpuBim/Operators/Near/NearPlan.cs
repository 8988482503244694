using System.Buffers;
using GpuBim.Discretization;
using GpuBim.Kernels.Charts;
using GpuBim.Kernels.Launching;
using GpuBim.Kernels.Operators;

namespace GpuBim.Operators.Near;

/// <summary>The part of the plan of <see cref="NearIntegrals{TChart}"/> that one thread writes.</summary>
internal sealed class NearPlan : IDisposable
{
    private readonly List<int> targets = [];

    private double[] values = ArrayPool<double>.Shared.Rent(1 << 12);
    private int length;

    public ReadOnlySpan<double> Values => values.AsSpan(0, length);

    /// <summary>Where the pieces of each entry start and end in <see cref="Values"/>, and where its chart is.</summary>
    public List<(int Start, int End, int Chart)> Entries { get; } = [];

    /// <summary>The evaluations of the kernel that the plan calls for.</summary>
    public long Points { get; private set; }

    public void Clear()
    {
        (length, Points) = (0, 0);
        Entries.Clear();
    }

    /// <summary>Starts the entry of a block of targets on a chart, given each image of the block.</summary>
    public void StartEntry(ReadOnlySpan<TargetBlock> images, LayerForm form, int chart)
    {
        targets.Clear();
        foreach (ref readonly TargetBlock image in images)
        {
            targets.Add(length);
            image.WriteRows(Extend(NearTarget.Length), form);
        }

        Entries.Add((length, length, chart));
    }

    /// <summary>Adds a piece to that entry: one trapezoid for each lane, with the rules that they share.</summary>
    public void Add(int image, Parameter outer, Rule outerRule, Rule innerRule, ReadOnlySpan<Trapezoid> lanes)
    {
        int back = length - targets[image];
        Span<double> piece = Extend(NearIntegrals.PieceLength);
        (piece[0], piece[1]) = (back, outer == Parameter.U ? Chart.StrideU : Chart.StrideV);
        (piece[2], piece[3], piece[4], piece[5]) = (outerRule.Start, outerRule.End, innerRule.Start, innerRule.End);
        Span<double> rows = piece[NearIntegrals.HeaderLength..];
        for (int lane = 0; lane < Block.Size; lane++)
        {
            (double a0, double a1, double b0, double b1, double w0, double w1) = lanes[lane];
            new Vector3D(a0, a1, b0).Write(rows, lane, Block.Size);
            new Vector3D(b1, w0, w1).Write(rows, 3 * Block.Size + lane, Block.Size);
            rows[6 * Block.Size + lane] = double.CopySign(a1, w0 + w1);
        }

        Entries[^1] = Entries[^1] with { End = length };
        Points += (long)Block.Size * outerRule.Count * innerRule.Count;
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
