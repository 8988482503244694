using System.Buffers;
using GpuBim.Discretization;
using GpuBim.Kernels.Charts;
using GpuBim.Kernels.Launching;
using GpuBim.Kernels.Operators;

namespace GpuBim.Operators.Near;

/// <summary>
/// The part of the plan of <see cref="NearIntegrals"/> that belongs to one source patch, as it is being written.
/// </summary>
internal sealed class PatchPlan : IDisposable
{
    private readonly List<int> targets = [];

    /// <summary>Pooled, since touching fresh memory would cost as much as the planning.</summary>
    private double[] values = ArrayPool<double>.Shared.Rent(1 << 16);
    private int length;

    public ReadOnlySpan<double> Values => values.AsSpan(0, length);

    /// <summary>Where the pieces of each entry start and end in <see cref="Values"/>.</summary>
    public List<(int Start, int End)> Entries { get; } = [];

    /// <summary>The evaluations of the kernel that the plan calls for.</summary>
    public long Points { get; private set; }

    /// <summary>Starts the entry of a block of targets, given each of its images.</summary>
    public void StartEntry(IEnumerable<TargetBlock> images, LayerForm form)
    {
        targets.Clear();
        foreach (TargetBlock image in images)
        {
            targets.Add(length);
            image.WriteRows(Extend(NearTarget.Length), form);
        }

        Entries.Add((length, length));
    }

    /// <summary>Adds a piece to that entry: one trapezoid for each lane, with the rules that they share.</summary>
    public void Add(int image, Parameter outer, Rule outerRule, Rule innerRule, ReadOnlySpan<Trapezoid> lanes)
    {
        int back = length - targets[image];
        Span<double> piece = Extend(NearIntegrals.PieceLength);
        ReadOnlySpan<double> header =
        [
            back, outer == Parameter.U ? Chart.StrideU : Chart.StrideV,
            outerRule.Start, outerRule.End, innerRule.Start, innerRule.End,
        ];
        header.CopyTo(piece);
        for (int lane = 0; lane < Block.Size; lane++)
        {
            (double a0, double a1, double b0, double b1, double w0, double w1) = lanes[lane];
            ReadOnlySpan<double> column = [a0, a1, b0, b1, w0, w1, double.CopySign(a1, w0 + w1)];
            for (int row = 0; row < column.Length; row++)
            {
                piece[NearIntegrals.HeaderLength + row * Block.Size + lane] = column[row];
            }
        }

        Entries[^1] = (Entries[^1].Start, length);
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
