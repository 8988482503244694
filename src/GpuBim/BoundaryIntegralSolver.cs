namespace GpuBim;

/// <summary>The boundary integral method in three dimensions, for any scene.</summary>
public static class BoundaryIntegralSolver
{
    /// <summary>Solves a scene as <see cref="Electrostatics.Solve"/> does with <see cref="Method.Bim"/>.</summary>
    /// <inheritdoc cref="Electrostatics.Solve"/>
    public static Solution Solve(
        Scene scene,
        SolverOptions? options = null,
        IProgress<SolverProgress>? progress = null,
        CancellationToken cancellation = default) =>
        Electrostatics.Solve(scene, Method.Bim, options, progress, cancellation);
}
