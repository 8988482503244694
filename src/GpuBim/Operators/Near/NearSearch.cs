using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GpuBim.Devices;
using GpuBim.Discretization.Surfaces;
using GpuBim.Geometry.Distances;
using GpuBim.Kernels.Launching;
using GpuBim.Kernels.Near;
using GpuBim.Numerics;
using GpuBim.Operators.Sums;

namespace GpuBim.Operators.Near;

/// <summary>
/// Finds the blocks of targets that are too near each element for the element's own nodes. The host lists the candidates within
/// the element's reach, and the device tests them by <see cref="NearTests"/>.
/// </summary>
/// <param name="mesh">The elements.</param>
/// <param name="targets">The targets, of which there is at least one block.</param>
/// <param name="digitsOf">For each element, −ln of the relative error that its field may have.</param>
/// <param name="job">Where the tests run.</param>
internal sealed class NearSearch(SurfaceMesh mesh, Targets targets, Func<int, double> digitsOf, Job job)
{
    /// <summary>Elements are taken so many at a time, which bounds the memory of their candidates.</summary>
    private const int ElementsPerLaunch = 1 << 12;

    private int Images => mesh.Mirrors.Images;

    /// <summary>Returns the near blocks of each element, ascending, among those that it acts on.</summary>
    public List<int>[] Run()
    {
        var positions = new ScratchList<double>();
        positions.Extend(targets.Blocks * Images * NearTests.ImageLength);
        Workers workers = job.Device.Workers;
        BoundsTree tree = BoundsTree.Over(workers.Map(targets.Blocks, block => WriteBlock(block, positions), job.Cancellation));
        int[][] omitted = [.. Enumerable.Range(0, targets.Blocks).Select(targets.OmittedBy)];

        using var memory = new DeviceScope(job.Device);
        DeviceBuffer geometry = memory.Upload(positions.Items);
        positions.Release();
        var near = new List<List<int>>();
        foreach (int[] elements in Enumerable.Range(0, mesh.Elements.Count).Chunk(ElementsPerLaunch))
        {
            List<int>[] lists = workers.Map(elements.Length, k => Candidates(elements[k], tree, omitted), job.Cancellation);
            KeepNear(elements, lists, geometry);
            near.AddRange(lists);
        }

        return [.. near];
    }

    /// <summary>Writes the rows of a block's images, and returns the box about the block itself.</summary>
    private Bounds WriteBlock(int block, ScratchList<double> positions)
    {
        Span<double> rows = positions.Items[(block * Images * NearTests.ImageLength)..];
        for (int image = 0; image < Images; image++)
        {
            targets.WritePositions(block, image, mesh.Origin, rows[(image * NearTests.ImageLength)..]);
        }

        Span<Vector3D> points = stackalloc Vector3D[Block.Size];
        for (int lane = 0; lane < Block.Size; lane++)
        {
            points[lane] = Targets.InLane(rows, lane);
        }

        return Bounds.Around(points);
    }

    private Vector3D CenterOf(SurfaceElement element) =>
        element.Anchor.From(mesh.Origin) + element.Anchor.Axes.Apply(element.Patch.Samples.Center);

    /// <summary>
    /// Lists the blocks within an element's reach that it acts on. No mirror image is nearer than the target itself, since target
    /// and element lie on the same side of each mirror plane.
    /// </summary>
    private List<int> Candidates(int index, BoundsTree tree, int[][] omitted)
    {
        SurfaceElement element = mesh.Element(index);
        double ellipse = Math.Exp(digitsOf(index) / (2 * Math.Min(element.Orders.U, element.Orders.V)));
        List<int> candidates = tree.Within(CenterOf(element), element.Patch.Reach(ellipse) * element.Patch.Samples.Radius);
        int body = element.Body;
        candidates.RemoveAll(block => omitted[block].AsSpan().Contains(body));
        return candidates;
    }

    /// <summary>Tests the candidates of some elements, and leaves those that are near in their lists, ascending.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void KeepNear(int[] elements, List<int>[] candidates, DeviceBuffer geometry)
    {
        double costOfTest = KernelTail.PairsPerTest * Images;
        double tests = candidates.Sum(list => (double)list.Count);
        double costOfTask = TaskSchedule.CostOfTask(job.Device, tests, costOfTest);
        int perTask = (int)Math.Clamp(costOfTask / costOfTest, 1, NearTests.MaxCandidates);
        var schedule = new TaskSchedule(job.Device, NearTestTask.Length);
        var plan = new ScratchList<int>();
        var patches = new ScratchList<double>();
        patches.AddRange(TailGrid.Weights);
        var samplesAt = new Dictionary<Patch, int>();
        foreach ((int element, List<int> list) in elements.Zip(candidates).Where(pair => pair.Second.Count > 0))
        {
            Patch patch = mesh.Element(element).Patch;
            if (samplesAt.TryAdd(patch, patches.Count))
            {
                patches.AddRange(patch.Samples.Values);
            }

            int samples = samplesAt[patch];
            int record = WritePatch(element, patches);
            for (int first = 0; first < list.Count; first += perTask)
            {
                int count = Math.Min(perTask, list.Count - first);
                schedule.Add(count * costOfTest, key: count, record, samples, plan.Count + first, plan.Count + first + count);
            }

            plan.AddRange(CollectionsMarshal.AsSpan(list));
        }

        var results = new ScratchList<double>();
        Launch(schedule, plan, patches.Items, geometry, results.Extend(schedule.Tasks * Block.Size));
        ReadOnlySpan<double> bits = results.Items;
        foreach (List<int> list in candidates)
        {
            int kept = 0;
            for (int first = 0; first < list.Count; first += perTask, bits = bits[Block.Size..])
            {
                for (int near = InAnyLane(bits); near != 0; near &= near - 1)
                {
                    list[kept++] = list[first + BitOperations.TrailingZeroCount(near)];
                }
            }

            CollectionsMarshal.SetCount(list, kept);
            list.TrimExcess();
            list.Sort();
        }

        patches.Release();
        results.Release();
    }

    private static int InAnyLane(ReadOnlySpan<double> row)
    {
        int bits = 0;
        foreach (double lane in row[..Block.Size])
        {
            bits |= (int)lane;
        }

        return bits;
    }

    /// <summary>Adds the <see cref="TestedPatch"/> of an element, and returns where it starts.</summary>
    private int WritePatch(int index, ScratchList<double> patches)
    {
        SurfaceElement element = mesh.Element(index);
        Span<double> record = stackalloc double[TestedPatch.Length];
        element.Anchor.From(mesh.Origin).Write(record, TestedPatch.Anchor);
        foreach ((int k, Vector3D axis) in element.Anchor.Axes.Axes.Index())
        {
            axis.Write(record, TestedPatch.Axes + 3 * k);
        }

        // The n nodes along a parameter err by ρ⁻²ⁿ.
        record[TestedPatch.MaxTailU] = TailGrid.TailFor(digitsOf(index) / (2 * element.Orders.U));
        record[TestedPatch.MaxTailV] = TailGrid.TailFor(digitsOf(index) / (2 * element.Orders.V));
        patches.AddRange(record);
        return patches.Count - record.Length;
    }

    private void Launch(
        TaskSchedule schedule, ScratchList<int> plan, Span<double> patches, DeviceBuffer geometry, Span<double> bits)
    {
        if (schedule.Tasks > 0)
        {
            using var memory = new DeviceScope(job.Device);
            var kernel = new NearTests(schedule.WriteTasks(plan), Images);
            DeviceBuffer weights = memory.Upload(patches);
            DeviceBuffer output = memory.Allocate(bits.Length);
            var operands = new Operands<DeviceBuffer>(geometry, StagingBuffer.Upload(plan, memory), weights, weights, output);
            job.Device.Launch(kernel, operands, schedule.Tasks, schedule.Pairs, job.Cancellation);
            output.Read(bits);
        }
    }
}
