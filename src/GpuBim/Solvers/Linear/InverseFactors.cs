using GpuBim.Devices;
using GpuBim.Kernels.Factors;
using GpuBim.Kernels.Launching;
using GpuBim.Operators;
using GpuBim.Operators.Sums;

namespace GpuBim.Solvers.Linear;

/// <summary>
/// A row of a small system is Diagonal × (its unknown) + Factor × (a layer's value) + OfNetCharge × (the sum of the unknowns of
/// its Body).
/// </summary>
internal readonly record struct SystemRow(double Diagonal, double Factor, double OfNetCharge = 0, int Body = 0);

/// <summary>A small system has whole tiles of rows, and only its last unknowns are wanted.</summary>
/// <param name="Nodes">The node of each row and unknown.</param>
/// <param name="Rows">The rows.</param>
/// <param name="FirstWanted">The first unknown that is wanted.</param>
internal sealed record SmallSystem(int[] Nodes, SystemRow[] Rows, int FirstWanted)
{
    public int Size => Nodes.Length;

    public int Tiles => Size / Block.Size;
}

/// <summary>
/// Holds the inverses of the triangular factors of some small systems on a device; see <see cref="Eliminate"/>. A solve is then
/// two products, whose rows do not depend on each other. The inverse of the whole matrix would need only one, but its rounding
/// would be magnified by the cancellation across a narrow gap.
/// <para>
/// Rows are not exchanged. The systems are those of a preconditioner, whose leading blocks are the same operator on a part of the
/// surface, and so no nearer to singular than the whole.
/// </para>
/// </summary>
internal sealed class InverseFactors : IDisposable
{
    /// <summary>Systems are factored together until they have this many entries, which bounds the memory of their rows.</summary>
    private const int EntriesPerBatch = 1 << 21;

    /// <summary>On a GPU a block updates this many tiles. Finding their multipliers costs as much as one more.</summary>
    private const int TilesPerCut = 4;

    /// <summary>A pair of the far sum costs about this many multiply-adds.</summary>
    private const double MultiplyAddsPerPair = 8;

    private static readonly double[] Identity =
        [.. Enumerable.Range(0, Tile.Length).Select(k => k / Block.Size == k % Block.Size ? 1.0 : 0)];

    private readonly Job job;
    private readonly IReadOnlyList<SmallSystem> systems;

    /// <summary>This is where each system's matrix starts in the buffer.</summary>
    private readonly int[] starts;

    private readonly DeviceBuffer factors;
    private readonly long entries;

    /// <summary>Forms and factors some systems.</summary>
    /// <param name="systems">The systems.</param>
    /// <param name="layer">Gives the layer among the nodes of each of some of them, in buffers of a scope.</param>
    /// <param name="job">Where the work is done.</param>
    public InverseFactors(IReadOnlyList<SmallSystem> systems, Func<int[][], DeviceScope, ClusterRows> layer, Job job)
    {
        this.systems = systems;
        this.job = job;
        starts = new int[systems.Count];
        foreach ((int index, SmallSystem system) in systems.Index())
        {
            starts[index] = StagingBuffer.CheckedIndex(entries);
            entries += (long)system.Size * system.Size;
        }

        factors = job.Device.Allocate(StagingBuffer.CheckedIndex(Math.Max(entries, 1)));
        try
        {
            foreach (IEnumerable<int> batch in Enumerable.Range(0, systems.Count).GroupBy(k => starts[k] / EntriesPerBatch))
            {
                using var memory = new DeviceScope(job.Device);
                int[] largestFirst = [.. batch.OrderByDescending(k => systems[k].Size)];
                Arrange(largestFirst, layer(Array.ConvertAll(largestFirst, k => systems[k].Nodes), memory), memory);
                Factor(largestFirst, memory);
            }
        }
        catch
        {
            factors.Dispose();
            throw;
        }
    }

    /// <summary>Adds the strips of all systems to a plan, for vectors that follow each other from an index on.</summary>
    public void AddStrips(List<int> plan, int firstVector)
    {
        for (int k = 0, vector = firstVector; k < systems.Count; vector += systems[k++].Size)
        {
            AddStrips(plan, k, space: vector);
        }
    }

    /// <summary>Replaces right-hand sides by the wanted unknowns.</summary>
    /// <param name="plan">A plan to which <see cref="AddStrips(List{int}, int)"/> has added one or more times in a row.</param>
    /// <param name="strips">The integers that it added.</param>
    /// <param name="vectors">The columns of right-hand sides.</param>
    public void Solve(DeviceBuffer plan, IndexRange strips, DeviceColumns vectors)
    {
        int count = (strips.End - strips.First) / Strip.Length;
        double entriesPerStrip = (double)entries / systems.Sum(system => system.Tiles);
        double pairs = vectors.Count * count * entriesPerStrip / 2 / MultiplyAddsPerPair;
        void Multiply(int factor, DeviceBuffer input, DeviceBuffer output)
        {
            var kernel = new TriangularProduct(factor, strips.First, vectors.Count, vectors.Length);
            job.Device.Launch(kernel, new(plan, plan, factors, input, output), vectors.Count * count, pairs, job.Cancellation);
        }

        Multiply(TriangularProduct.Lower, vectors.Values, vectors.Spare);
        Multiply(TriangularProduct.Upper, vectors.Spare, vectors.Values);
    }

    public void Dispose() => factors.Dispose();

    private void AddStrips(List<int> plan, int index, int space)
    {
        SmallSystem system = systems[index];
        for (int number = 0; number < system.Tiles; number++)
        {
            plan.AddRange(starts[index], system.Tiles, number, system.FirstWanted / Block.Size, space);
        }
    }

    private void Arrange(int[] batch, ClusterRows layer, DeviceScope memory)
    {
        int count = batch.Sum(k => systems[k].Size);
        var plan = new ScratchList<int>();
        var coefficients = new ScratchList<double>();
        var bodies = new ScratchList<double>();
        bodies.AddRange(Identity);
        foreach ((int index, RowStarts rows) in batch.Zip(layer.Clusters))
        {
            SmallSystem system = systems[index];
            bool hasImages = rows.AtImages.Length > 0;
            int[] atImages = hasImages ? rows.AtImages : rows.AtNodes;
            for (int number = 0; number < system.Size; number++)
            {
                SystemRow row = system.Rows[number];
                plan.Add(rows.AtNodes[number], atImages[number], starts[index], system.Size, number);
                coefficients.Add(row.Diagonal, row.Factor, hasImages ? -row.Factor : 0, row.OfNetCharge);
                bodies.Add(row.Body);
            }
        }

        var operands = new Operands<DeviceBuffer>(
            geometry: memory.Upload(coefficients.Items),
            plan: StagingBuffer.Upload(plan, memory),
            weights: memory.Upload(bodies.Items),
            input: layer.Values,
            output: factors);
        double pairs = batch.Sum(k => (double)systems[k].Size * systems[k].Size);
        job.Device.Launch(default(ArrangeRows), operands, count, pairs, job.Cancellation);
        coefficients.Release();
        bodies.Release();
    }

    /// <summary>Eliminates in some systems side by side. The largest come first, so that those that are done drop out.</summary>
    private void Factor(int[] batch, DeviceScope memory)
    {
        var plan = new List<int>();
        int space = 0;
        foreach (int index in batch)
        {
            AddStrips(plan, index, space);
            space += PivotSpace.LengthFor(systems[index].Tiles);
        }

        DeviceBuffer strips = StagingBuffer.Upload(plan, memory);
        DeviceBuffer identity = memory.Upload(Identity);
        DeviceBuffer pivots = memory.Allocate(space);
        var toPivots = new Operands<DeviceBuffer>(strips, strips, identity, input: factors, output: pivots);
        var toFactors = new Operands<DeviceBuffer>(strips, strips, identity, input: pivots, output: factors);
        int[] tiles = Array.ConvertAll(batch, k => systems[k].Tiles);
        int tilesPerCut = job.Device.ItemsToFill > 1 ? TilesPerCut : tiles[0];
        int cuts = (tiles[0] + tilesPerCut - 1) / tilesPerCut;
        for (int step = 0; step < tiles[0]; step++)
        {
            int open = tiles.Where(count => count > step).Sum();
            double pairs = (double)open * Tile.Length * Block.Size / MultiplyAddsPerPair;
            job.Device.Launch(new TakePivot(step), toPivots, open, pairs, job.Cancellation);
            job.Device.Launch(new Eliminate(step, cuts, tilesPerCut), toFactors, open * cuts, tiles[0] * pairs, job.Cancellation);
        }
    }
}

/// <summary>Some columns of one length follow each other in a buffer, and there is a spare buffer of the same size.</summary>
internal readonly record struct DeviceColumns(int Count, int Length, DeviceBuffer Values, DeviceBuffer Spare);
