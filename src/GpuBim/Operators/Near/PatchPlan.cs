using System.Runtime.InteropServices;
using GpuBim.Discretization;
using GpuBim.Kernels.Charts;
using GpuBim.Kernels.Lanes;
using GpuBim.Kernels.Launching;
using GpuBim.Kernels.Operators;

namespace GpuBim.Operators.Near;

/// <summary>The part of the plan of <see cref="NearIntegrals"/> that belongs to one source patch, as it is being written.</summary>
internal sealed class PatchPlan
{
    private const int TargetLength = NearTarget<Scalar>.Rows * Block.Size;

    private readonly List<double> values = [];
    private readonly List<int> targets = [];

    public ReadOnlySpan<double> Values => CollectionsMarshal.AsSpan(values);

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
            targets.Add(values.Count);
            image.WriteRows(Extend(TargetLength), form);
        }

        Entries.Add((values.Count, values.Count));
    }

    /// <summary>Adds a piece to that entry: one trapezoid for each lane, with the rules that they share.</summary>
    public void Add(int image, Parameter outer, Rule outerRule, Rule innerRule, ReadOnlySpan<Trapezoid> lanes)
    {
        int back = values.Count - targets[image];
        Span<double> piece = Extend(NearIntegrals.PieceLength);
        ReadOnlySpan<double> header =
            [back, outer == Parameter.U ? Chart.StrideU : Chart.StrideV, outerRule.Start, outerRule.End, innerRule.Start, innerRule.End];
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

        Entries[^1] = (Entries[^1].Start, values.Count);
        Points += (long)Block.Size * outerRule.Count * innerRule.Count;
    }

    private Span<double> Extend(int length)
    {
        CollectionsMarshal.SetCount(values, values.Count + length);
        return CollectionsMarshal.AsSpan(values)[^length..];
    }
}
