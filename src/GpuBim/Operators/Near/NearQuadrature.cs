using GpuBim.Devices;
using GpuBim.Discretization.Surfaces;
using GpuBim.Geometry.Distances;
using GpuBim.Kernels.Charts;
using GpuBim.Kernels.Launching;
using GpuBim.Kernels.Near;

namespace GpuBim.Operators.Near;

/// <summary>A source element and the blocks of targets to integrate it for, each with its place in the kernel's buffer.</summary>
internal sealed record NearTask(int Source, IReadOnlyList<(int Block, int Place)> Entries);

/// <summary>Some tasks on one kind of chart, planned and ready for a kernel.</summary>
/// <param name="Tasks">The tasks, in the order of their entries.</param>
/// <param name="Kind">The kind of their charts.</param>
/// <param name="Plan">See <see cref="NearPlanLayout"/>.</param>
/// <param name="Rules">The table of quadrature rules.</param>
/// <param name="Entries">The number of entries in the plan.</param>
/// <param name="Pairs">The cost of the quadrature, in pairs of the far sum.</param>
internal sealed record NearBatch(
    NearTask[] Tasks, ChartKind Kind, DeviceBuffer Plan, DeviceBuffer Rules, int Entries, double Pairs);

/// <summary>
/// The quadrature for targets that are too near an element for its own nodes. It finds those targets, plans their rules on the
/// host, and hands the plans to a kernel in batches.
/// </summary>
internal sealed class NearQuadrature
{
    /// <summary>A batch is so many runs of tasks, which the threads plan side by side.</summary>
    private const int RunsPerBatch = 32;

    /// <summary>
    /// A run has enough entries that a batch fills a GPU, or on a processor few enough that it stays in the cache.
    /// </summary>
    private const int MinEntriesPerRun = 32, MaxEntriesPerRun = 256;

    /// <summary>A quadrature point takes about as much arithmetic as this many pairs of the far sum.</summary>
    private const double PairsPerPoint = 6;

    /// <summary>
    /// The more faces a shape has, the smaller is the share of the potential that comes from those about a target. From this many
    /// on, their error may grow like the root of their number, up to a factor.
    /// </summary>
    private const double FewFaces = 50, MaxSlack = 15;

    /// <summary>
    /// The cancellation across a gap that Duffy's triangles bear without more digits, and that Gauss rules do, whose errors are
    /// alike on both sides. With these, two spheres stay within a tenth of the nominal accuracy at gaps down to 1e-10.
    /// </summary>
    private const double CoveredByFans = 10, CoveredByGauss = 2000;

    private readonly SurfaceMesh mesh;
    private readonly LayerForm form;
    private readonly double accuracy;
    private readonly Job job;
    private readonly RuleCache rules = new();
    private readonly BoundsTree? blocks;

    /// <summary>
    /// Prepares for a kernel at some targets, with a relative error that is allowed in the field of each element.
    /// </summary>
    public NearQuadrature(SurfaceMesh mesh, Targets targets, LayerForm form, double accuracy, Job job)
    {
        this.mesh = mesh;
        this.form = form;
        this.accuracy = accuracy;
        this.job = job;
        Targets = targets;
        blocks = targets.Blocks == 0 ? null : BoundsTree.Over(job.Device.Workers.Map(targets.Blocks, BoundsOf, job.Cancellation));
    }

    public Targets Targets { get; }

    /// <summary>
    /// Whether it is for the fields of known charges rather than for weights. Then each mirror image of a block has an entry of
    /// its own, and nothing cancels across a gap.
    /// </summary>
    public bool IsForFields { get; init; }

    /// <summary>The planner for an element. One thread at a time may use it.</summary>
    public PatchPlanner Planner(int index)
    {
        SurfaceElement source = mesh.Element(index);
        Shape shape = mesh.Scene.Bodies[source.Body].Shape;
        double slack = shape is Ellipsoid ? 1 : Math.Clamp(Math.Sqrt(shape.Faces.Count / FewFaces), 1, MaxSlack);

        // The potentials of the two sides of a gap cancel. The normal field of an element on itself is small anyway.
        double cancellation = form == LayerForm.SingleLayer ? source.WidthOverGap : 0;
        double digits = Math.Log(Math.Max(1, cancellation / CoveredByGauss) / (slack * accuracy));
        double ownExtraDigits = Math.Log(Math.Clamp(cancellation, CoveredByFans, CoveredByGauss) / CoveredByFans);
        return new(Targets, source, rules, new(digits, ownExtraDigits, CancelsAcrossGaps: !IsForFields));
    }

    /// <summary>
    /// The blocks that may be near an element and that it acts on, ascending. No mirror image is nearer than the target itself,
    /// since target and element lie on the same side of each mirror plane.
    /// </summary>
    public List<int> Candidates(int index, PatchPlanner planner)
    {
        SurfaceElement source = mesh.Element(index);
        Vector3D center = source.Anchor.From(mesh.Origin) + source.Anchor.Axes.Apply(planner.Whole.Center);
        List<int> near = blocks?.Within(center, planner.Reach) ?? [];
        near.RemoveAll(block => Targets.OmittedBy(block).Contains(source.Body));
        near.Sort();
        return near;
    }

    /// <summary>Plans some tasks batch by batch, and has each batch integrated before the next reuses its memory.</summary>
    /// <param name="tasks">The tasks.</param>
    /// <param name="integrate">Launches a kernel on a batch.</param>
    public void Run(IReadOnlyList<NearTask> tasks, Action<NearBatch> integrate)
    {
        using var buffers = new PlanBuffers(job.Device);
        double all = tasks.Sum(task => (double)task.Entries.Count);
        double done = 0;
        foreach (IGrouping<ChartKind, NearTask> alike in tasks.GroupBy(task => mesh.Element(task.Source).Patch.Kind))
        {
            foreach (NearTask[][] runs in Runs(alike).Chunk(RunsPerBatch))
            {
                job.Report(SolverStage.Planning, mesh.Count, fraction: done / all);
                NearPlan[] plans = buffers.Plans[..runs.Length];
                job.Device.Workers.For(runs.Length, k => Plan(runs[k], plans[k]), job.Cancellation);

                job.Report(SolverStage.Integrating, mesh.Count, fraction: done / all);
                using var memory = new DeviceScope(job.Device);
                NearTask[] batch = [.. runs.SelectMany(run => run)];
                int entries = plans.Sum(plan => plan.Entries);
                double pairs = PairsPerPoint * plans.Sum(plan => plan.Points);
                integrate(new(batch, alike.Key, buffers.Upload(plans, entries), memory.Upload(rules.Table()), entries, pairs));
                done += batch.Sum(task => task.Entries.Count);
            }
        }
    }

    private Bounds BoundsOf(int block)
    {
        Span<Vector3D> points = stackalloc Vector3D[Block.Size];
        for (int lane = 0; lane < Block.Size; lane++)
        {
            points[lane] = Targets.Position(Targets.InBlock(block, lane), 0, mesh.Origin);
        }

        return Bounds.Around(points);
    }

    private IEnumerable<NearTask[]> Runs(IEnumerable<NearTask> tasks)
    {
        int wanted = Math.Clamp(job.Device.ItemsToFill / (RunsPerBatch * Block.Size), MinEntriesPerRun, MaxEntriesPerRun);
        var run = new List<NearTask>();
        int entries = 0;
        foreach (NearTask task in tasks.Where(task => task.Entries.Count > 0))
        {
            run.Add(task);
            entries += task.Entries.Count;
            if (entries >= wanted)
            {
                yield return [.. run];
                run.Clear();
                entries = 0;
            }
        }

        if (run.Count > 0)
        {
            yield return [.. run];
        }
    }

    private void Plan(NearTask[] run, NearPlan plan)
    {
        plan.Clear();
        foreach (NearTask task in run)
        {
            Planner(task.Source).Plan(task, form, addsImages: !IsForFields, plan);
        }
    }

    /// <summary>The memory that the batches share, since touching fresh pages would cost as much as the planning.</summary>
    private sealed class PlanBuffers(Device device) : IDisposable
    {
        private DeviceBuffer? uploaded;
        private int capacity;

        public NearPlan[] Plans { get; } = [.. Enumerable.Range(0, RunsPerBatch).Select(_ => new NearPlan())];

        /// <summary>Joins some plans into one on the device.</summary>
        public DeviceBuffer Upload(NearPlan[] plans, int entries)
        {
            var records = new double[Block.Size * Block.CountFor(entries * NearPlanLayout.EntryLength)];
            int length = records.Length + plans.Sum(plan => plan.Values.Length);
            if (uploaded is null || length > capacity)
            {
                uploaded?.Dispose();
                uploaded = null;
                capacity = length + length / 2;
                uploaded = device.Allocate(capacity);
            }

            int offset = records.Length;
            int record = 0;
            foreach (NearPlan plan in plans)
            {
                plan.WriteEntries(records.AsSpan(record), offset);
                uploaded.Write(plan.Values, offset);
                record += plan.Entries * NearPlanLayout.EntryLength;
                offset += plan.Values.Length;
            }

            uploaded.Write(records);
            return uploaded;
        }

        public void Dispose()
        {
            uploaded?.Dispose();
            Array.ForEach(Plans, plan => plan.Dispose());
        }
    }
}
