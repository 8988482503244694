using System.Buffers;
using GpuBim.Devices;
using GpuBim.Discretization.Surfaces;
using GpuBim.Kernels.Charts;
using GpuBim.Kernels.Launching;

namespace GpuBim.Operators.Near;

/// <summary>Names a source element and the blocks of targets to integrate it for.</summary>
/// <param name="Source">The element.</param>
/// <param name="Size">The number of doubles in the result of one entry.</param>
/// <param name="Entries">Each block, with the place of its result.</param>
internal sealed record NearTask(int Source, int Size, List<(int Block, int Place)> Entries);

/// <summary>
/// The quadrature for targets that are too near an element for its own nodes. It finds those targets, plans their rules on the
/// host, and hands the plans to a kernel in batches.
/// </summary>
/// <param name="mesh">The sources.</param>
/// <param name="targets">The targets.</param>
/// <param name="form">The kernel.</param>
/// <param name="accuracy">The relative error that is allowed in the field of each element.</param>
/// <param name="job">Where it runs.</param>
internal sealed class NearQuadrature(SurfaceMesh mesh, Targets targets, LayerForm form, double accuracy, Job job)
{
    /// <summary>A batch is so many runs of tasks, which the threads plan side by side.</summary>
    private const int RunsPerBatch = 32;

    /// <summary>On a processor a batch has about this many entries, so that it stays in the cache.</summary>
    private const int MinEntriesPerBatch = 1024;

    /// <summary>An entry has at least this many pieces on average, each of which is a task on a GPU.</summary>
    private const int PiecesPerEntry = 2;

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

    private readonly RuleCache rules = new();

    /// <summary>
    /// Whether it is for the fields of known charges rather than for weights. Then each mirror image of a block has an entry of
    /// its own, with its result after that of the one before, and nothing cancels across a gap.
    /// </summary>
    public bool IsForFields { get; init; }

    /// <summary>Estimates the doubles that a batch takes on a device, for an operator whose weights take so many.</summary>
    public static double DoublesNeeded(Device device, double weights)
    {
        // Each task has a part of its own, and an entry of the usual orders has about a hundred rows.
        const double TasksPerEntry = 5, DoublesPerEntry = 100 * Block.Size;
        return device.ItemsToFill == 1 ? 0 : TasksPerEntry * Math.Min(weights, DoublesPerEntry * EntriesPerBatch(device));
    }

    /// <summary>Returns the blocks that are near each element, ascending, among those that it acts on.</summary>
    public List<int>[] Search() => targets.Blocks == 0
        ? [.. mesh.Elements.Select(_ => new List<int>())]
        : new NearSearch(mesh, targets, source => GoalOf(source).Digits, job).Run();

    /// <summary>Plans some tasks batch by batch, and has each batch integrated before the next reuses its memory.</summary>
    /// <param name="tasks">The tasks.</param>
    /// <param name="integrate">Launches the kernels of a batch.</param>
    public void Run(IReadOnlyList<NearTask> tasks, Action<NearBatch> integrate)
    {
        using var buffers = new PlanBuffers(job.Device);
        using var survey = new TailSurvey(job);
        double all = tasks.Sum(task => (double)task.Entries.Count);
        double done = 0;
        foreach (IGrouping<ChartKind, NearTask> alike in tasks.GroupBy(task => mesh.Element(task.Source).Patch.Kind))
        {
            foreach (NearTask[][] runs in Runs(alike).Chunk(RunsPerBatch))
            {
                job.Report(SolverStage.Planning, mesh.Count, fraction: done / all);
                NearPlan[] plans = buffers.Plans[..runs.Length];
                Plan(runs, survey, plans);

                job.Report(SolverStage.Integrating, mesh.Count, fraction: done / all);
                using var memory = new DeviceScope(job.Device);
                integrate(new(plans, buffers.Upload(plans), memory.Upload(rules.Table()), memory, job) { Kind = alike.Key });
                done += runs.Sum(run => run.Sum(task => task.Entries.Count));
            }
        }
    }

    private static int EntriesPerBatch(Device device) =>
        Math.Max(MinEntriesPerBatch, device.ItemsToFill / (PiecesPerEntry * Block.Size));

    private QuadratureGoal GoalOf(int index)
    {
        SurfaceElement source = mesh.Element(index);
        Shape shape = mesh.Scene.Bodies[source.Body].Shape;
        double slack = shape.Filled is Ellipsoid ? 1 : Math.Clamp(Math.Sqrt(shape.Faces.Count / FewFaces), 1, MaxSlack);

        // The potentials of the two sides of a gap cancel. The normal field of an element on itself is small anyway.
        double cancellation = form == LayerForm.SingleLayer ? source.WidthOverGap : 0;
        double digits = Math.Log(Math.Max(1, cancellation / CoveredByGauss) / (slack * accuracy));
        double ownExtraDigits = Math.Log(Math.Clamp(cancellation, CoveredByFans, CoveredByGauss) / CoveredByFans);
        return new(digits, ownExtraDigits, CancelsAcrossGaps: !IsForFields);
    }

    /// <summary>
    /// Divides some tasks into runs, so that all batches are about equally large and none is a small remainder.
    /// </summary>
    private IEnumerable<NearTask[]> Runs(IEnumerable<NearTask> tasks)
    {
        double all = tasks.Sum(task => (double)task.Entries.Count);
        double perRun = all / (RunsPerBatch * Math.Max(1, Math.Round(all / EntriesPerBatch(job.Device))));
        double before = 0;
        int RunOf(NearTask task)
        {
            int run = (int)(before / perRun);
            before += task.Entries.Count;
            return run;
        }

        return [.. tasks.Where(task => task.Entries.Count > 0).GroupBy(RunOf).Select(run => run.ToArray())];
    }

    /// <summary>Plans each run of a batch, on a thread of its own.</summary>
    private void Plan(NearTask[][] runs, TailSurvey survey, NearPlan[] plans)
    {
        int length = runs.Sum(run => run.Sum(task => task.Entries.Count)) * targets.Mirrors.Images * TargetBlock.PositionsLength;
        double[] positions = ArrayPool<double>.Shared.Rent(length);
        int blocks = 0;
        PatchPlanner PlannerOf(NearTask task)
        {
            SurfaceElement source = mesh.Element(task.Source);
            var planner = new PatchPlanner(targets, task, source, rules, GoalOf(task.Source), blocks, positions);
            blocks += planner.Blocks;
            return planner;
        }

        PatchPlanner[][] planners = Array.ConvertAll(runs, run => Array.ConvertAll(run, PlannerOf));
        Workers workers = job.Device.Workers;
        workers.For(runs.Length, k => Array.ForEach(planners[k], planner => planner.PlaceTargets()), job.Cancellation);
        survey.Run(planners.SelectMany(run => run), positions.AsSpan(0, length));
        workers.For(runs.Length, k => Plan(planners[k], survey, plans[k]), job.Cancellation);
        ArrayPool<double>.Shared.Return(positions);
    }

    private void Plan(PatchPlanner[] run, TailSurvey survey, NearPlan plan)
    {
        plan.Clear(run.Sum(planner => planner.Blocks));
        foreach (PatchPlanner planner in run)
        {
            NearTask task = planner.Task;
            plan.StartPatch(mesh.Element(task.Source), mesh.FirstNodes[task.Source], task.Size);
            planner.Plan(form, addsImages: !IsForFields, survey, plan);
        }
    }

    /// <summary>The memory that the batches share, since touching fresh pages would cost as much as the planning.</summary>
    private sealed class PlanBuffers(Device device) : IDisposable
    {
        private readonly GrowingBuffer buffer = new(device);

        public NearPlan[] Plans { get; } = [.. Enumerable.Range(0, RunsPerBatch).Select(_ => new NearPlan())];

        /// <summary>Puts some plans on the device, one after the other.</summary>
        public DeviceBuffer Upload(NearPlan[] plans)
        {
            DeviceBuffer uploaded = buffer.Reserve(plans.Sum(plan => plan.Values.Length));
            int offset = 0;
            foreach (NearPlan plan in plans)
            {
                uploaded.Write(plan.Values, offset);
                offset += plan.Values.Length;
            }

            return uploaded;
        }

        public void Dispose()
        {
            buffer.Dispose();
            Array.ForEach(Plans, plan => plan.Dispose());
        }
    }
}
