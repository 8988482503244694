using GpuBim.Devices;
using GpuBim.Kernels.Operators;

namespace GpuBim.Operators.Sums;

/// <summary>Says what a sum computes.</summary>
/// <param name="Form">The kernel.</param>
/// <param name="Columns">The largest number of densities that it is applied to at a time.</param>
/// <param name="Accuracy">
/// The relative error that it may make in the field of any distant group of sources; 0 asks for the direct sum.
/// </param>
internal readonly record struct SumKind(LayerForm Form, int Columns, double Accuracy)
{
    /// <summary>A fast sum in floats is planned for no better accuracy than this.</summary>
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
        near = new(sources.Patches, targets, nearWeights, columns, memory);
        farInDoubles = new(() => PlanFarSum(kind.Accuracy, inFloats: false));
        farInFloats = new(() => PlanFarSum(kind.Accuracy > 0 ? Math.Max(kind.Accuracy, kind.AccuracyInFloats) : 0, inFloats: true));

        FarSum PlanFarSum(double accuracy, bool inFloats)
        {
            SumPlan plan = SumPlan.For(sources, targets, kind with { Accuracy = accuracy });
            return new(sources, targets, plan, new(kind.Form, columns, inFloats), memory, job);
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
        double perPartialSum = 2 + columns;
        double perPointOfTree = 30 + 3 * columns;
        const double WithPlanInFloats = 1.8;

        double partialSums = targets * FarSum.Chunks(device, SumKernels.GroupsFor(kind.Columns) * targets, sources);
        double doubles = perSource * sources + perTarget * targets + perPartialSum * partialSums;
        if (SumPlan.DegreeOfTree(sources, targets, kind) is not null)
        {
            doubles += perPointOfTree * (sources + targets);
        }

        return mixed ? WithPlanInFloats * doubles : doubles;
    }

    /// <summary>Returns the sum of each column at every target of every block.</summary>
    /// <param name="columns">
    /// At most <see cref="SumKind.Columns"/> densities; one or two cost less than three or four. Each has a strength for every
    /// point, which the far sum uses, and as many coefficients, which the near weights multiply. The coefficients may be empty if
    /// no near entry has weights.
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
        return near.Complete(far.Parts, parts, coefficients, kernels);
    }
}
