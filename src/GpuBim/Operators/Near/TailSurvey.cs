using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GpuBim.Devices;
using GpuBim.Kernels.Launching;
using GpuBim.Kernels.Near;
using GpuBim.Numerics;
using GpuBim.Operators.Sums;

namespace GpuBim.Operators.Near;

/// <summary>Holds the roughness of a block of targets on a piece, and says which tests are those of the piece's halves.</summary>
/// <param name="Roughness">The roughness.</param>
/// <param name="FirstHalf">The test of the first half, which that of the second follows.</param>
internal readonly record struct SurveyedTest(Roughness Roughness, int FirstHalf);

/// <summary>
/// Measures on a GPU the tails that the <see cref="PatchPlanner"/>s of a batch are about to need. It goes down the trees of their
/// pieces a level at a time, for as long as a level is worth a launch. The planners measure the rest, by the same formula.
/// <para>Test k of the first level is that of the k-th block of targets on its whole patch.</para>
/// </summary>
internal sealed class TailSurvey(Job job)
{
    /// <summary>This number, and the next, are those of tests that are never made.</summary>
    public const int None = int.MaxValue - 1;

    /// <summary>
    /// A level with fewer tests is left to the host. One thread takes half a millisecond for so many, and a launch with its wait
    /// is taken to cost a tenth of that.
    /// </summary>
    private const int MinTestsPerLaunch = 1000;

    private readonly List<SurveyedTest> tests = [];
    private List<(Piece Piece, int Targets)> level = [];
    private List<(Piece Piece, int Targets)> next = [];

    /// <summary>Gets the tests that have been made.</summary>
    public ReadOnlySpan<SurveyedTest> Tests => CollectionsMarshal.AsSpan(tests);

    /// <summary>Replaces the tests by those of some planners, whose targets follow each other in some positions.</summary>
    public void Run(IEnumerable<PatchPlanner> planners, ReadOnlySpan<double> positions)
    {
        tests.Clear();
        if (job.Device.ItemsToFill == 1 || positions.Length < MinTestsPerLaunch * TargetBlock.PositionsLength)
        {
            return;
        }

        level.Clear();
        foreach (PatchPlanner planner in planners)
        {
            for (int k = 0; k < planner.Blocks; k++)
            {
                level.Add((planner.Whole, level.Count * TargetBlock.PositionsLength));
            }
        }

        using var memory = new DeviceScope(job.Device);
        DeviceBuffer targets = memory.Upload(positions);
        DeviceBuffer table = memory.Upload(TailGrid.Weights);
        while (level.Count >= MinTestsPerLaunch)
        {
            double[] tails = ArrayPool<double>.Shared.Rent(level.Count * TailTest.ResultLength);
            Measure(targets, table, tails.AsSpan(0, level.Count * TailTest.ResultLength));
            Descend(tails);
            ArrayPool<double>.Shared.Return(tails);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Measure(DeviceBuffer targets, DeviceBuffer table, Span<double> tails)
    {
        // A piece is on one level only, since that is the number of its halvings.
        var pieces = new List<Piece>();
        var plan = new List<int>(level.Count * TailTest.Length);
        foreach ((Piece piece, int rows) in level)
        {
            if (piece.SamplesAt is null)
            {
                piece.SamplesAt = pieces.Count * KernelTail.SamplesLength;
                pieces.Add(piece);
            }

            plan.Add(rows);
            plan.Add(piece.SamplesAt.Value);
        }

        using var memory = new DeviceScope(job.Device);
        DeviceBuffer output = memory.Allocate(tails.Length);
        var operands = new Operands<DeviceBuffer>(targets, StagingBuffer.Upload(plan, memory), table, Samples(pieces, memory), output);
        double pairs = (double)level.Count * Block.Size * KernelTail.PairsPerTest;
        job.Device.Launch(default(PieceTails), operands, 2 * level.Count, pairs, job.Cancellation);
        output.Read(tails);
    }

    private DeviceBuffer Samples(List<Piece> pieces, DeviceScope memory)
    {
        int length = pieces.Count * KernelTail.SamplesLength;
        double[] samples = ArrayPool<double>.Shared.Rent(length);
        job.Device.Workers.For(pieces.Count, k => pieces[k].WriteSamples(samples.AsSpan(k * KernelTail.SamplesLength)), default);
        DeviceBuffer uploaded = memory.Upload(samples.AsSpan(0, length));
        ArrayPool<double>.Shared.Return(samples);
        return uploaded;
    }

    /// <summary>Keeps the tails of a level, and goes on to the halves of the pieces that must be halved.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Descend(ReadOnlySpan<double> tails)
    {
        int firstOfNext = tests.Count + level.Count;
        next.Clear();
        foreach ((Piece piece, int targets) in level)
        {
            var roughness = Roughness.Of(tails);
            tails = tails[TailTest.ResultLength..];
            bool mustHalve = roughness.MustHalve(piece);
            tests.Add(new(roughness, mustHalve ? firstOfNext + next.Count : None));
            foreach (Piece half in mustHalve ? piece.Halves(roughness.ToHalve(piece)) : [])
            {
                next.Add((half, targets));
            }
        }

        (level, next) = (next, level);
    }
}
