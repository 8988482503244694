using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GpuBim.Devices;
using GpuBim.Kernels.Launching;
using GpuBim.Kernels.Near;
using GpuBim.Numerics;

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
internal sealed class TailSurvey(Job job) : IDisposable
{
    /// <summary>This number, and the next, are those of tests that are never made.</summary>
    public const int None = int.MaxValue - 1;

    /// <summary>
    /// A level with fewer tests is left to the host. One thread takes about 100 µs for so many, which is more than a launch with
    /// its copies and its wait is taken to cost.
    /// </summary>
    private const int MinTestsPerLaunch = 200;

    private readonly ScratchList<SurveyedTest> tests = new();
    private readonly GrowingBuffer plans = new(job.Device), inputs = new(job.Device), outputs = new(job.Device);

    /// <summary>Gets the tests that have been made.</summary>
    public ReadOnlySpan<SurveyedTest> Tests => tests.Items;

    /// <summary>Replaces the tests by those of some planners, whose targets follow each other in some positions.</summary>
    public void Run(IEnumerable<PatchPlanner> planners, ReadOnlySpan<double> positions)
    {
        tests.Clear();
        if (job.Device.ItemsToFill == 1 || positions.Length < MinTestsPerLaunch * TargetBlock.PositionsLength)
        {
            return;
        }

        var level = new Level();
        foreach (PatchPlanner planner in planners)
        {
            for (int k = 0; k < planner.Blocks; k++)
            {
                level.Add(planner.Whole, targets: level.Count * TargetBlock.PositionsLength);
            }
        }

        using var memory = new DeviceScope(job.Device);
        DeviceBuffer targets = memory.Upload(positions);
        DeviceBuffer table = memory.Upload(TailGrid.Weights);
        var tails = new ScratchList<double>();
        while (level.Count >= MinTestsPerLaunch)
        {
            tails.Clear();
            Measure(level, targets, table, tails.Extend(level.Count * TailTest.ResultLength));
            level = Descend(level, tails.Items);
        }

        level.Tests.Release();
        tails.Release();
    }

    public void Dispose()
    {
        tests.Release();
        plans.Dispose();
        inputs.Dispose();
        outputs.Dispose();
    }

    private void Measure(Level level, DeviceBuffer targets, DeviceBuffer table, Span<double> tails)
    {
        var samples = new ScratchList<double>();
        samples.Extend(level.Pieces.Count * KernelTail.SamplesLength);
        void Sample(int piece) => level.Pieces[piece].WriteSamples(samples.Items[(piece * KernelTail.SamplesLength)..]);
        job.Device.Workers.For(level.Pieces.Count, Sample, job.Cancellation);

        DeviceBuffer plan = plans.Upload(MemoryMarshal.Cast<int, double>(level.Tests.Items));
        DeviceBuffer output = outputs.Reserve(tails.Length);
        var operands = new Operands<DeviceBuffer>(targets, plan, table, inputs.Upload(samples.Items), output);
        samples.Release();
        double pairs = (double)level.Count * Block.Size * KernelTail.PairsPerTest;
        job.Device.Launch(default(PieceTails), operands, 2 * level.Count, pairs, job.Cancellation);
        output.Read(tails);
    }

    /// <summary>Keeps the tails of a level, and returns the tests on the halves of the pieces that must be halved.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Level Descend(Level level, ReadOnlySpan<double> tails)
    {
        var next = new Level();
        int firstOfNext = tests.Count + level.Count;
        for (int k = 0; k < level.Count; k++)
        {
            ReadOnlySpan<int> test = level.Tests.Items[(k * TailTest.Length)..];
            Piece piece = level.Pieces[test[TailTest.Piece]];
            var roughness = Roughness.Of(tails[(k * TailTest.ResultLength)..]);
            bool mustHalve = roughness.MustHalve(piece);
            tests.Add(new SurveyedTest(roughness, mustHalve ? firstOfNext + next.Count : None));
            if (mustHalve)
            {
                Piece[] halves = piece.Halves(roughness.ToHalve(piece));
                next.Add(halves[0], test[TailTest.Targets]);
                next.Add(halves[1], test[TailTest.Targets]);
            }
        }

        level.Tests.Release();
        return next;
    }

    /// <summary>Collects the tests of one level. A piece is on one level only, which is the number of its halvings.</summary>
    private sealed class Level
    {
        public List<Piece> Pieces { get; } = [];

        /// <summary>Gets the <see cref="TailTest"/> of each test.</summary>
        public ScratchList<int> Tests { get; } = new();

        public int Count => Tests.Count / TailTest.Length;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Piece piece, int targets)
        {
            if (piece.NumberInSurvey is null)
            {
                piece.NumberInSurvey = Pieces.Count;
                Pieces.Add(piece);
            }

            Tests.Add(targets, piece.NumberInSurvey.Value);
        }
    }
}
