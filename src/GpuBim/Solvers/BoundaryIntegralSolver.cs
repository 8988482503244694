namespace GpuBim;

/// <summary>The boundary integral method in three dimensions.</summary>
public static class BoundaryIntegralSolver
{
    /// <summary>Solves a scene.</summary>
    public static Solution Solve(
        Scene scene, SolverOptions? options = null, IProgress<SolverProgress>? progress = null, CancellationToken cancellation = default) =>
        throw new NotImplementedException();
}
