using GpuBim.Solvers;
using GpuBim.Solvers.Surface;

namespace GpuBim;

/// <summary>The boundary integral method in three dimensions, for any scene.</summary>
public static class BoundaryIntegralSolver
{
    /// <summary>The narrowest gap, as a fraction of the smaller body's longest semi-axis.</summary>
    private const double NarrowestGap = 1e-10;

    /// <summary>The greatest ratio of two semi-axes of one body.</summary>
    private const double MostAspect = 1000;

    /// <summary>The greatest ratio of the scene's extent to a semi-axis.</summary>
    private const double MostSpread = 1e10;

    /// <summary>Solves a scene to the tolerance, or as near to it as possible: see <see cref="Solution.Converged"/>.</summary>
    /// <param name="scene">The conductors and their charges.</param>
    /// <param name="options">The tolerance and the device; by default 1e-8 and <c>auto</c>.</param>
    /// <param name="progress">Told of each stage and iteration, on the calling thread.</param>
    /// <param name="cancellation">Stops the solve with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="InvalidInputException">A gap is too narrow, or a body too slender or too small, for this method.</exception>
    /// <exception cref="DeviceException">The problem is too large for the device's memory, or the device failed.</exception>
    public static Solution Solve(
        Scene scene, SolverOptions? options = null, IProgress<SolverProgress>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(scene);
        return WhyNot(scene) is string reason
            ? throw new InvalidInputException($"the method bim does not apply: {reason}.")
            : DeviceRun.Solve(options, progress, (given, job) => new Refinement(scene, given, job).Run(), cancellation);
    }

    /// <summary>Which limit of the method a scene passes, or null if none.</summary>
    internal static string? WhyNot(Scene scene)
    {
        double extent = scene.Bodies.Max(body => (body.Center - scene.Bodies[0].Center).Length + body.Shape.OuterRadius);
        foreach ((int i, Conductor body) in scene.Bodies.Index())
        {
            Ellipsoid shape = body.Surface.Shape;
            if (shape.OuterRadius > MostAspect * shape.InnerRadius)
            {
                return FormattableString.Invariant($"the semi-axes of {scene.Describe(i)} differ by more than its limit, a factor of {MostAspect}");
            }

            if (extent > MostSpread * shape.InnerRadius)
            {
                return FormattableString.Invariant($"the scene is larger than {scene.Describe(i)} by more than its limit, a factor of {MostSpread:0e0}");
            }
        }

        return scene.GapBelow(NarrowestGap);
    }
}
