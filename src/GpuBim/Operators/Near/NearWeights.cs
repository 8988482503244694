using System.Runtime.InteropServices;
using GpuBim.Devices;
using GpuBim.Discretization.Surfaces;
using GpuBim.Kernels.Charts;
using GpuBim.Kernels.Launching;
using GpuBim.Kernels.Near;
using GpuBim.Operators.Sums;

namespace GpuBim.Operators.Near;

/// <summary>
/// The near weights of one operator, kept on the device from each mesh to the next. An entry holds the weights of one element
/// for one block of targets. It is integrated once, and then serves as long as both are in the mesh. If both lie on one body, it
/// also serves every congruent body that has the same two.
/// </summary>
internal sealed class NearWeights(LayerForm form, Job job) : IDisposable
{
    /// <summary>Stands for any body in the key of an entry whose targets are on the source's own body.</summary>
    private const int SameBody = -1;

    /// <summary>A number for each run of targets so far. Its blocks have that number and the ones after it.</summary>
    private readonly Dictionary<PatchGrid[], int> runNumbers = new(new SameGrids());

    /// <summary>For each source, the entries of the blocks that have been near it.</summary>
    private Dictionary<PatchGrid, Dictionary<EntryKey, Entry>> known = [];

    private DeviceBuffer? buffer;
    private double accuracy;
    private int numberedBlocks;
    private int generation;

    /// <summary>The weights of the last mesh.</summary>
    public DeviceBuffer Buffer => buffer ?? throw new InvalidOperationException("There is no mesh yet.");

    /// <summary>The doubles that they take.</summary>
    public long Length { get; private set; }

    /// <summary>Brings the weights up to date for a mesh, and lists the near entries of each block of targets.</summary>
    /// <param name="mesh">The sources.</param>
    /// <param name="targets">Some of their nodes.</param>
    /// <param name="wanted">The relative error allowed. If it differs from the last, nothing is kept.</param>
    /// <param name="onMesh">The job as it is on this mesh.</param>
    /// <param name="reserve">
    /// Is told the number of doubles that the weights need before they are allocated, and may throw.
    /// </param>
    public NearEntry[][] Update(SurfaceMesh mesh, Targets targets, double wanted, Job onMesh, Action<long> reserve)
    {
        job.Report(SolverStage.Planning, mesh.Count);
        generation++;
        if (wanted != accuracy)
        {
            known.Clear();
            accuracy = wanted;
        }

        var quadrature = new NearQuadrature(mesh, targets, form, accuracy, onMesh);
        List<(int Block, Entry Entry)>[] near = FindEntries(mesh, targets, quadrature.Search());
        var placement = new Placement(mesh, near, generation);
        reserve(placement.Length);
        CarryOver(placement);
        quadrature.Run(placement.Missing, Integrate);

        List<NearEntry>[] byBlock = [.. Enumerable.Range(0, targets.Blocks).Select(_ => new List<NearEntry>())];
        for (int source = 0; source < near.Length; source++)
        {
            foreach ((int block, Entry entry) in near[source])
            {
                byBlock[block].Add(new(source, (int)entry.Offset));
            }
        }

        return Array.ConvertAll(byBlock, entries => entries.ToArray());
    }

    public void Dispose() => buffer?.Dispose();

    /// <summary>
    /// Finds the entries of each element. Elements that share a grid share their entries, so one thread takes them all.
    /// </summary>
    private List<(int Block, Entry Entry)>[] FindEntries(SurfaceMesh mesh, Targets targets, List<int>[] nearBlocks)
    {
        int[] blockNumbers = NumberBlocks(targets);
        IGrouping<PatchGrid, int>[] alike = [.. Enumerable.Range(0, mesh.Elements.Count).GroupBy(k => mesh.Element(k).Grid)];
        known = alike.ToDictionary(group => group.Key, group => known.GetValueOrDefault(group.Key) ?? []);
        var near = new List<(int, Entry)>[mesh.Elements.Count];
        job.Device.Workers.For(alike.Length, FindAlike, job.Cancellation);
        return near;

        void FindAlike(int group)
        {
            Dictionary<EntryKey, Entry> entries = known[alike[group].Key];
            foreach (int source in alike[group])
            {
                job.Cancellation.ThrowIfCancellationRequested();
                near[source] = [];
                int body = mesh.Elements[source].Body;
                foreach (int block in nearBlocks[source])
                {
                    int other = targets.BodyOf(block);
                    EntryKey key = other == body
                        ? new(SameBody, SameBody, blockNumbers[block])
                        : new(body, other, blockNumbers[block]);
                    ref Entry? entry = ref CollectionsMarshal.GetValueRefOrAddDefault(entries, key, out _);
                    entry ??= new();
                    near[source].Add((block, entry));
                }
            }
        }
    }

    /// <summary>
    /// Gives each block a number that is the same wherever and whenever it holds the same nodes of the same grids.
    /// </summary>
    private int[] NumberBlocks(Targets targets)
    {
        var numbers = new int[targets.Blocks];
        foreach (TargetRun run in targets.Runs)
        {
            if (runNumbers.TryAdd(run.Grids, numberedBlocks))
            {
                numberedBlocks += run.Blocks;
            }

            for (int k = 0; k < run.Blocks; k++)
            {
                numbers[run.FirstBlock + k] = runNumbers[run.Grids] + k;
            }
        }

        return numbers;
    }

    /// <summary>Replaces the buffer by one for the new mesh, with the entries that are kept in their new places.</summary>
    private void CarryOver(Placement placement)
    {
        // Weights that nothing is kept of make room first.
        if (placement.Copies.Count == 0)
        {
            buffer?.Dispose();
            buffer = null;
        }

        using DeviceBuffer? before = buffer;
        buffer = null;
        buffer = job.Device.Allocate((int)placement.Length);
        Length = placement.Length;
        if (placement.Copies.Count > 0)
        {
            using var memory = new DeviceScope(job.Device);
            DeviceBuffer plan = StagingBuffer.Upload(placement.Copies, memory);
            int runs = placement.Copies.Count / RowRun.Length;
            job.Device.Launch(default(AddRows), new(plan, plan, plan, before!, buffer), runs, Length, job.Cancellation);
        }
    }

    private void Integrate(NearBatch batch)
    {
        void Launch<TChart>()
            where TChart : struct, IChartKind => batch.Launch(firstTask => new NearIntegrals<TChart>(firstTask));

        Action launch = batch.Kind switch
        {
            ChartKind.Ellipsoid => Launch<OnEllipsoid>,
            ChartKind.Face => Launch<OnFace>,
            _ => Launch<OnTube>,
        };
        launch();
        batch.AddUp(Buffer);
        NodalTransform.Apply(batch, Buffer, job);
    }

    private readonly record struct EntryKey(int SourceBody, int TargetBody, int Block);

    /// <summary>Where an entry's weights lie in the buffer of the last mesh that had it.</summary>
    private sealed class Entry
    {
        public long Offset { get; set; }

        public int Generation { get; set; } = -1;
    }

    /// <summary>Gives the entries of a mesh their places, and sorts them into those to copy and those to integrate.</summary>
    private sealed class Placement
    {
        public Placement(SurfaceMesh mesh, List<(int Block, Entry Entry)>[] near, int generation)
        {
            for (int source = 0; source < near.Length; source++)
            {
                int length = mesh.Elements[source].Orders.Count * Block.Size;
                var missing = new List<(int, int)>();
                foreach ((int block, Entry entry) in near[source].Where(pair => pair.Entry.Generation != generation))
                {
                    if (entry.Generation == generation - 1)
                    {
                        Copies.AddRange((int)entry.Offset, (int)Length, length, 1);
                    }
                    else
                    {
                        missing.Add((block, (int)Length));
                    }

                    entry.Offset = Length;
                    entry.Generation = generation;
                    Length += length;
                }

                Missing.Add(new(source, length, missing));
            }
        }

        public long Length { get; }

        /// <summary>The <see cref="RowRun"/> of each entry that is kept.</summary>
        public List<int> Copies { get; } = [];

        public List<NearTask> Missing { get; } = [];
    }

    private sealed class SameGrids : IEqualityComparer<PatchGrid[]>
    {
        public bool Equals(PatchGrid[]? first, PatchGrid[]? second) => first!.SequenceEqual(second!);

        public int GetHashCode(PatchGrid[] grids) => HashCode.Combine(grids[0], grids.Length);
    }
}
