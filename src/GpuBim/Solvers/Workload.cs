using GpuBim.Devices;
using GpuBim.Discretization.Interior;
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

    /// <summary>A body among many that needs patches, for its edges or its contacts, has about this many nodes.</summary>
    private const double NodesOfBodyWithPatches = 1500;

    public static double CoreSeconds(Discretizer discretizer, Problem problem, double tolerance, CancellationToken cancellation)
    {
        if (discretizer.MinUnknowns(problem, tolerance) > ManyUnknowns)
        {
            return double.PositiveInfinity;
        }

        Rounding.RequireSharpGaps(problem.Scene.InFreeSpace, tolerance);
        using Device cpu = Device.Open("cpu", threads: 1);
        var job = new Job(cpu, Progress: null, cancellation);
        Formulation formulation = discretizer.Formulate(problem, new() { Tolerance = tolerance }, probes: [], job);
        if (formulation.Interior is InteriorPlan interior)
        {
            // Laying the charges would be much of the solve, so they are only counted.
            int others = formulation.Groups.Sum(group => group.Bodies.Length);
            return SecondsPerNode * (interior.Count + NodesOfBodyWithPatches * others);
        }

        int nodes = discretizer.FirstMesh(problem, formulation, tolerance, probes: [], job).Count;
        return SecondsPerNode * nodes * problem.FindMirrors().Images;
    }
}
