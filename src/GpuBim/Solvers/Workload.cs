using GpuBim.Solvers.Adaptivity;
using GpuBim.Solvers.Equations;

namespace GpuBim.Solvers;

/// <summary>Estimates how long a solve takes on one core, to within a factor of a few, so that <c>auto</c> can choose.</summary>
internal static class Workload
{
    /// <summary>
    /// The seconds for each node of the first mesh, its mirror images included. The pairs and the spheroids of
    /// <c>gpubim benchmark</c> are within a factor of three of this.
    /// </summary>
    private const double SecondsPerNode = 3e-4;

    /// <summary>A problem with this many unknowns is large on any machine, so it is not meshed just to be counted.</summary>
    private const double ManyUnknowns = 1e5;

    public static double CoreSeconds(Discretizer discretizer, Problem problem, double tolerance, CancellationToken cancellation)
    {
        if (discretizer.MinUnknowns(problem, tolerance) > ManyUnknowns)
        {
            return double.PositiveInfinity;
        }

        Rounding.RequireSharpGaps(problem.Scene.InFreeSpace, tolerance);
        using Device cpu = Device.Open("cpu", threads: 1);
        var formulation = new Formulation(problem, alwaysFlux: false);
        int nodes = discretizer.FirstMesh(problem, formulation, tolerance, probes: [], new(cpu, null, cancellation)).Count;
        return SecondsPerNode * nodes * problem.FindMirrors().Images;
    }
}
