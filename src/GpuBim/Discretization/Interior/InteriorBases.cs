using System.Collections.Concurrent;

namespace GpuBim.Discretization.Interior;

/// <summary>Makes the bases of one solve. Congruent bodies that have room share one at each resolution.</summary>
internal sealed class InteriorBases
{
    private readonly ConcurrentDictionary<(Vector3D SemiAxes, Resolution Resolution), Lazy<InteriorBasis>> shared = [];

    /// <summary>The basis for a body. Its cells are found again unless they are given.</summary>
    public InteriorBasis Find(
        SingularityDepth depth, Resolution resolution, CancellationToken cancellation, GradedCells? cells = null)
    {
        InteriorBasis Make() => new(depth, cells ?? new(depth), resolution, cancellation);
        return depth.IsAlone ? shared.GetOrAdd((depth.Shape.SemiAxes, resolution), _ => new(Make)).Value : Make();
    }
}
