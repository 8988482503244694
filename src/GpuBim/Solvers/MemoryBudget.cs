using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Operators;
using GpuBim.Operators.Near;
using GpuBim.Operators.Sums;
using static System.FormattableString;

namespace GpuBim.Solvers;

/// <summary>Decides whether a solve fits in memory, before it allocates anything large.</summary>
/// <param name="job">Where the solve runs.</param>
/// <param name="limit">The most bytes that the user allows, if any.</param>
/// <param name="columns">The number of right-hand sides.</param>
internal sealed class MemoryBudget(Job job, long? limit, int columns)
{
    /// <summary>
    /// The doubles of a node apart from the sums and their weights: its geometry, and its row of the preconditioner.
    /// </summary>
    private const int PerNode = 60 + 200;

    /// <summary>The doubles of a node for each right-hand side, most of them in the Krylov basis.</summary>
    private const int PerColumn = 75;

    /// <summary>A node is near its own element and at least three others, each of at least nine nodes.</summary>
    private const int MinWeightsPerNode = 4 * 9;

    /// <summary>The driver and the runtime need room too, so a solve takes at most this share of the device.</summary>
    private const double UsableShare = 0.8;

    /// <summary>The size of a fast sum depends little on its accuracy, so a usual one stands for all.</summary>
    private const double UsualAccuracy = 1e-6;

    private readonly double bytes = Math.Min(limit ?? long.MaxValue, UsableShare * job.Device.FreeBytes);

    /// <summary>Refuses a problem that is too large even with the fewest unknowns and weights that it can have.</summary>
    /// <exception cref="DeviceException">It is.</exception>
    public void RequireAtLeast(double unknowns) => Require(WhyNot(unknowns, MinWeightsPerNode * unknowns));

    /// <summary>Refuses a mesh whose weights take so many doubles, if it does not fit.</summary>
    /// <exception cref="DeviceException">It does not.</exception>
    public void Reserve(Mesh mesh, double weights) => Require(WhyNot(mesh.Count, weights));

    /// <summary>
    /// Why a refined mesh would not fit, or null if it would. The old weights stay until those that are kept are copied.
    /// </summary>
    public string? WhyNot(Mesh refined, Mesh mesh, double weights)
    {
        static double Work(Mesh of) => of.Elements.Sum(element => Math.Pow(element.Orders.Count, 2));
        double expected = weights * Work(refined) / Work(mesh);
        return WhyNot(refined.Count, expected, besides: weights);
    }

    private static string Describe(double bytes) =>
        bytes < 1 << 30 ? Invariant($"{bytes / (1 << 20):0.###} MiB") : Invariant($"{bytes / (1 << 30):0.0} GiB");

    private string? WhyNot(double unknowns, double weights, double besides = 0)
    {
        var kind = new SumKind(LayerForm.Adjoint, columns, UsualAccuracy);
        double sum = PatchSum.DoublesNeeded(unknowns, unknowns, kind, job.Device, job.IsMixed);
        double batch = NearQuadrature.DoublesNeeded(job.Device, weights);
        double needed = sizeof(double) * (weights + besides + sum + batch + unknowns * (PerNode + PerColumn * columns));
        if (needed > bytes)
        {
            return Invariant($"{unknowns} unknowns need {Describe(needed)}, and {Describe(bytes)} is available");
        }

        return weights > job.Device.LargestBuffer
            ? Invariant($"{unknowns} unknowns need a buffer of {Describe(sizeof(double) * weights)}, ")
                + Invariant($"and {Describe((double)sizeof(double) * job.Device.LargestBuffer)} is the most")
            : null;
    }

    private void Require(string? shortage)
    {
        if (shortage is not null)
        {
            Shortage = shortage;
            throw new DeviceException(
                $"the problem is too large for the memory of {job.Device.Info.Name}: {shortage}; "
                + "loosen the tolerance, or allow more memory.")
            {
                IsOutOfMemory = true,
            };
        }
    }

    /// <summary>What did not fit, once something has been refused.</summary>
    public string? Shortage { get; private set; }
}
