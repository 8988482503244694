using GpuBim.Devices;
using GpuBim.Kernels.Launching;
using GpuBim.Operators;
using GpuBim.Operators.Sums;
using static System.FormattableString;

namespace GpuBim.Solvers;

/// <summary>
/// The size of a solve on patches: how many, their order, the mean number near a target, and the right-hand sides.
/// </summary>
internal readonly record struct SolveSize(long Patches, int Order, double NearPatches, int Columns)
{
    public double Unknowns => (double)Patches * Order * Order;
}

/// <summary>Decides whether a solve fits, before it allocates anything large.</summary>
internal sealed class MemoryBudget(Job job, long? limit)
{
    /// <summary>The doubles that a node takes apart from the sum and its weights, and for each right-hand side.</summary>
    private const int PerNode = 60, PerColumn = 75;

    /// <summary>The driver and the runtime need room too.</summary>
    private readonly double bytes = Math.Min(limit ?? long.MaxValue, 0.8 * job.Device.FreeBytes);

    /// <summary>Why a solve does not fit, if each node takes some doubles more; null if it does.</summary>
    public string? WhyNot(SolveSize size, double morePerNode)
    {
        int perPatch = size.Order * size.Order;
        double weights = size.NearPatches * size.Unknowns * (size.Order < 4 ? perPatch : Block.CountFor(perPatch) * Block.Size);
        var kind = new SumKind(LayerForm.Adjoint, size.Columns, Accuracy: 1e-6);
        double sum = PatchSum.DoublesNeeded(size.Unknowns, size.Unknowns, kind, job.Device, job.IsMixed);
        return WhyNot(size.Unknowns, weights + sum + size.Unknowns * (PerNode + PerColumn * size.Columns + morePerNode), weights);
    }

    /// <summary>Why so many doubles, some of them in one buffer, do not fit; null if they do.</summary>
    public string? WhyNot(double unknowns, double doubles, double inOneBuffer) =>
        sizeof(double) * doubles > bytes
            ? Invariant($"{unknowns} unknowns need {Describe(sizeof(double) * doubles)}, and {Describe(bytes)} is available")
        : inOneBuffer > job.Device.LargestBuffer
            ? Invariant($"{unknowns} unknowns need a buffer of {Describe(8 * inOneBuffer)}, ")
                + Invariant($"and {Describe(8.0 * job.Device.LargestBuffer)} is the most")
        : null;

    /// <summary>The rung that ends a ladder for want of memory, if there is a result to return.</summary>
    /// <exception cref="DeviceException">There is none.</exception>
    public Rung Stop(string shortage, bool hasResult) => hasResult
        ? new(null, Obstacle: $"a finer solve would pass the memory limit ({shortage})")
        : throw new DeviceException(
            $"the problem is too large for the memory of {job.Device.Info.Name}: {shortage}; "
            + "loosen the tolerance, or allow more memory.");

    private static string Describe(double bytes) =>
        bytes < 1 << 30 ? Invariant($"{bytes / (1 << 20):0.###} MiB") : Invariant($"{bytes / (1 << 30):0.0} GiB");
}
