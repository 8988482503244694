using GpuBim.Devices;
using GpuBim.Kernels.Launching;

namespace GpuBim.Operators.Sums;

/// <summary>Says what a sum computes.</summary>
/// <param name="Form">The kernel.</param>
/// <param name="Columns">The largest number of densities that it is applied to at a time.</param>
/// <param name="Accuracy">
/// The relative error that it may make in the field of any distant group of sources; 0 asks for the direct sum.
/// </param>
internal readonly record struct SumKind(LayerForm Form, int Columns, double Accuracy)
{
    /// <summary>A fast sum in floats is planned for no better accuracy than this; 0 asks for the direct sum.</summary>
    public double AccuracyInFloats { get; init; } = PatchSum.FloatAccuracy;
}

/// <summary>
/// Sums a kernel over patches, at blocks of targets. Far patches act through their points, directly or by a fast multipole
/// method, and near patches through quadrature weights that the caller has computed. It knows points and not surfaces. The
/// geometry stays on the device; each application uploads the densities and reads back the sums.
/// <para>To follow the code, read <see cref="SumPlan"/> and <see cref="TreePlanner"/> for what is summed where,
/// <see cref="ProxySphere"/> for the expansions, and <see cref="FarSum"/> and <see cref="NearCorrection"/> for the launches.
/// </para>
/// </summary>
internal sealed class PatchSum
{
    /// <summary>Floats cannot give a fast sum a better accuracy than this, about eight units of their rounding.</summary>
    public const double FloatAccuracy = 1e-6;

    private readonly Job job;
    private readonly Lazy<FarSum> farInDoubles;
    private readonly Lazy<FarSum> farInFloats;
    private readonly NearCorrection near;

    /// <summary>
    /// Sets up the sum. The far part is planned on first use in each precision. The buffers live as long as
    /// <paramref name="memory"/>.
    /// </summary>
    public PatchSum(
        SourcePoints sources, TargetPoints targets, DeviceBuffer nearWeights, SumKind kind, DeviceScope memory, Job job)
    {
        this.job = job;
        int columns = SumKernels.PaddedColumns(kind.Columns);
        near = new(sources.Patches, targets, nearWeights, columns, memory, job);
        farInDoubles = new(() => PlanFarSum(kind.Accuracy, inFloats: false));
        bool isDirect = kind.Accuracy == 0 || kind.AccuracyInFloats == 0;
        farInFloats = new(() => PlanFarSum(isDirect ? 0 : Math.Max(kind.Accuracy, kind.AccuracyInFloats), inFloats: true));

        FarSum PlanFarSum(double accuracy, bool inFloats)
        {
            SumPlan plan = SumPlan.For(sources, targets, kind with { Accuracy = accuracy }, job.Device.Workers);
            var settings = new FarSettings(kind.Form, columns, inFloats, job.FloatPairs == FloatPairUse.Chosen);
            return new(sources, targets, plan, settings, memory, job);
        }
    }

    /// <summary>
    /// Estimates from above how many doubles a sum holds, on the device and on the host together, besides its near weights.
    /// </summary>
    /// <param name="sources">The number of points of all patches.</param>
    /// <param name="targets">The number of targets in all blocks and all images.</param>
    /// <param name="kind">What the sum computes.</param>
    /// <param name="device">Where it runs.</param>
    /// <param name="mixed">Whether it is applied in floats too, which takes a second plan.</param>
    public static double DoublesNeeded(double sources, double targets, SumKind kind, Device device, bool mixed = false)
    {
        // These are round allowances in doubles, not exact counts; a test checks that they cover what a device allocates. The
        // fixed terms are for geometry and plans. The terms for each column are for the densities, the sums and their staging.
        double columns = SumKernels.PaddedColumns(kind.Columns);
        double perSource = 12 + 4 * columns;
        double perTarget = 24 + 2 * columns;
        double perPart = 1 + columns;
        double perPointOfTree = 30 + 3 * columns;
        const double WithPlanInFloats = 1.8;

        // A target has a part for its patches, its expansions and its near weights, and a GPU cuts those further.
        const double UncutParts = 3, ExpansionsPerTarget = 100, MinPointsOfPatch = 9;
        int? degree = SumPlan.DegreeOfTree(sources, targets, kind);
        double pairsPerTarget = degree is int p ? Math.Min(sources, ExpansionsPerTarget * ProxySphere.PointsFor(p)) : sources;
        double pairsPerTask = Math.Max(MinPointsOfPatch, TaskSchedule.CostOfTask(device, targets / Block.Size, pairsPerTarget));
        double parts = targets * UncutParts * (1 + pairsPerTarget / pairsPerTask);
        double doubles = perSource * sources + perTarget * targets + perPart * parts;
        if (degree is not null)
        {
            doubles += perPointOfTree * (sources + targets);
        }

        return mixed ? WithPlanInFloats * doubles : doubles;
    }

    /// <summary>Returns the sum of each column at every target of every block.</summary>
    /// <param name="columns">
    /// At most <see cref="SumKind.Columns"/> densities; one or two cost less than three or four. Each has two values for every
    /// point: the strength, which the far sum uses, and the coefficient, which the near weights multiply. The coefficients may be
    /// empty if no near entry has weights.
    /// </param>
    /// <param name="floats">Whether the far sum runs in floats, with <see cref="SumKind.AccuracyInFloats"/>.</param>
    public double[][] Apply(IReadOnlyList<(double[] Strengths, double[] Coefficients)> columns, bool floats = false)
    {
        // One or two columns that are left over after whole groups are cheaper in a narrow kernel of their own.
        int rest = columns.Count % SumKernels.WidthFor(columns.Count);
        if (rest < columns.Count && rest is 1 or 2)
        {
            return [.. Apply([.. columns.SkipLast(rest)], floats), .. Apply([.. columns.TakeLast(rest)], floats)];
        }

        double[][] strengths = [.. columns.Select(column => column.Strengths)];
        double[][] coefficients = [.. columns.Select(column => column.Coefficients)];
        var kernels = new SumKernels(columns.Count, floats, job);
        FarSum far = floats ? farInFloats.Value : farInDoubles.Value;
        FarParts parts = far.Run(strengths, kernels);
        return near.Complete(parts, coefficients, kernels);
    }
}
