using GpuBim.Discretization;
using GpuBim.Kernels.Launching;

namespace GpuBim.Solvers.Surface;

/// <summary>Decides whether a solve fits before it allocates anything large.</summary>
internal sealed class MemoryBudget(Device device, long? limit)
{
    /// <summary>The doubles that a node takes apart from its near weights, and that it takes for each right-hand side.</summary>
    private const int PerNode = 100, PerColumn = 80;

    /// <summary>Each patch is near itself and at least three neighbours.</summary>
    private const int LeastNearPatches = 4;

    /// <summary>The driver, the runtime and the plan of the near field need room too.</summary>
    private readonly double bytes = Math.Min(limit ?? long.MaxValue, 0.8 * device.Info.MemoryBytes);

    /// <summary>Why so many patches cannot fit at an order however they lie, or null if they may.</summary>
    public string? WhyNot(int patches, int bodies, int order) => WhyNot(patches, bodies, order, LeastNearPatches, facingPairs: 0);

    /// <summary>Why a mesh does not fit at an order, given the mean number of patches near a target, or null if it does.</summary>
    public string? WhyNot(Mesh mesh, int order, double nearPatches) =>
        WhyNot(mesh.Patches.Count, mesh.Scene.Bodies.Count, order, nearPatches, mesh.FacingPairs.Count);

    private static string Describe(double bytes) =>
        bytes < 1 << 30 ? FormattableString.Invariant($"{bytes / (1 << 20):0.#} MiB") : FormattableString.Invariant($"{bytes / (1 << 30):0.0} GiB");

    private string? WhyNot(int patches, int bodies, int order, double nearPatches, int facingPairs)
    {
        double size = order * order, unknowns = patches * size;
        double weights = nearPatches * patches * Block.CountFor(order * order) * Block.Size * size;
        double needed = sizeof(double) * (weights + 4 * facingPairs * size * size + unknowns * (PerNode + PerColumn * bodies));
        return needed > bytes ? FormattableString.Invariant($"{unknowns} unknowns need {Describe(needed)}, and {Describe(bytes)} is available")
            : weights > device.LargestBuffer ? FormattableString.Invariant(
                $"{unknowns} unknowns need a buffer of {Describe(8 * weights)}, and {device.Info.Name} allows {Describe(8.0 * device.LargestBuffer)}")
            : null;
    }
}
