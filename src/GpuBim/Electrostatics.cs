namespace GpuBim;

/// <summary>Solves a scene by any <see cref="Method"/>.</summary>
public static class Electrostatics
{
    /// <summary>Solves a scene.</summary>
    public static Solution Solve(
        Scene scene,
        Method method = Method.Auto,
        SolverOptions? options = null,
        IProgress<SolverProgress>? progress = null,
        CancellationToken cancellation = default) =>
        method is Method.Auto or Method.Bim
            ? BoundaryIntegralSolver.Solve(scene, options, progress, cancellation)
            : throw new NotImplementedException();
}
