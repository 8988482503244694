using System.Globalization;
using GpuBim.Solvers;
using GpuBim.Solvers.Equations;

namespace GpuBim.Tests.Solver;

/// <summary>What the tolerance promises, written out apart from the library's own comparison.</summary>
internal static class Promise
{
    /// <summary>Below this, rounding decides.</summary>
    private const double Rounding = 1e-13;

    public static Device Cpu { get; } = Device.Open("cpu");

    public static Solution Solve(Scene scene, double tolerance, Method method = Method.Bim) =>
        Electrostatics.Solve(scene, method, new() { Tolerance = tolerance, Device = Cpu });

    /// <summary>Solves with the single layer on every body, whichever equation each would usually take.</summary>
    public static Solution BySingleLayer(Scene scene, double tolerance, bool matrices)
    {
        var problem = new Problem([scene], matrices);
        var options = new SolverOptions { Tolerance = tolerance, Device = Cpu };
        Formulation singleLayer = new Formulation(problem, alwaysFlux: true).Opposite;
        return AdaptiveSolver.Solve(Discretizer.Surfaces, problem, options, null, default, singleLayer)[0];
    }

    /// <summary>
    /// Asserts that a solution is within the tolerance, and within three times its estimate, of one known to an uncertainty.
    /// </summary>
    public static ErrorEstimate AssertKept(
        Solution expected, Solution actual, double tolerance, ErrorEstimate uncertainty = default)
    {
        ErrorEstimate error = Error(expected, actual), estimate = actual.ErrorEstimate!.Value;
        Assert.True(actual.Converged, string.Join(' ', actual.Warnings));
        Assert.InRange(error.PotentialMatrix, 0, tolerance);
        Assert.InRange(error.Forces, 0, 100 * tolerance);
        Assert.InRange(error.PotentialMatrix, 0, Math.Max(3 * estimate.PotentialMatrix + uncertainty.PotentialMatrix, Rounding));
        Assert.InRange(error.Forces, 0, Math.Max(3 * estimate.Forces + uncertainty.Forces, Rounding));
        return error;
    }

    public static ErrorEstimate Error(Solution expected, Solution actual)
    {
        IReadOnlyList<Conductor> bodies = expected.Scene.Bodies;
        int[] all = [.. Enumerable.Range(0, bodies.Count)];
        double Entries(Func<int, int, double> entry) => all.Max(i => all.Max(j => Math.Abs(entry(i, j))));
        double Coulomb(int i, int j) =>
            i == j ? 0 : bodies[i].Charge * bodies[j].Charge / Math.Pow((bodies[i].Center - bodies[j].Center).Length, 2);
        double scale = Math.Max(expected.Forces.Max(force => force.Length), Entries(Coulomb));
        double size = bodies.Max(body => body.Shape.OuterRadius);
        return new(
            Entries((i, j) => expected.PotentialMatrix[i, j] - actual.PotentialMatrix[i, j])
                / Entries((i, j) => expected.PotentialMatrix[i, j]),
            all.Max(i => Math.Max(
                (expected.Forces[i] - actual.Forces[i]).Length,
                (expected.Torques[i] - actual.Torques[i]).Length / size)) / scale);
    }

    /// <summary>
    /// Asserts that the forces, and their moments about the origin, add up to zero within what the tolerance allows one force.
    /// </summary>
    public static void AssertBalanced(Solution solution, double tolerance)
    {
        Assert.True(solution.Converged, string.Join(' ', solution.Warnings));
        IReadOnlyList<Conductor> bodies = solution.Scene.Bodies;
        Vector3D force = solution.Forces.Aggregate((a, b) => a + b);
        Vector3D moment = bodies
            .Select((body, i) => solution.Torques[i] + body.Center.Cross(solution.Forces[i]))
            .Aggregate((a, b) => a + b);
        Assert.InRange(force.Length / solution.ForceScale, 0, 100 * tolerance);
        Assert.InRange(moment.Length / (solution.ForceScale * bodies.Max(body => body.Shape.OuterRadius)), 0, 100 * tolerance);
    }

    public static string Describe(Solution solution, ErrorEstimate error) => string.Create(
        CultureInfo.InvariantCulture,
        $"error {error.PotentialMatrix:0.0e0} {error.Forces:0.0e0} estimate {solution.ErrorEstimate?.PotentialMatrix:0.0e0} "
            + $"{solution.ErrorEstimate?.Forces:0.0e0} unknowns {solution.Unknowns} iterations {solution.Iterations}");
}
