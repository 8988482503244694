using GpuBim.Devices;
using GpuBim.Discretization;
using GpuBim.Discretization.Interior;
using GpuBim.Solvers.Adaptivity;
using GpuBim.Solvers.Equations;

namespace GpuBim.Solvers;

/// <summary>
/// What a solve leaves for the next one, after its bodies have moved: the interior charges of each body with their factorisation,
/// and the solution on them. Both are in the coordinates of the body, and so move with it. They only save work. The next solve
/// estimates its own error, and refines where it must.
/// </summary>
/// <param name="Mesh">The last mesh.</param>
/// <param name="Solution">The solution on it.</param>
/// <param name="Tolerance">The tolerance that it was solved to.</param>
/// <param name="Expected">The amplification that its residual and its quadrature were chosen for.</param>
internal sealed record WarmStart(MixedMesh Mesh, Guess Solution, double Tolerance, Amplification Expected)
{
    /// <summary>
    /// That of <see cref="SolverOptions.StartFrom"/>, if it is for the same shapes, right-hand sides and tolerance.
    /// </summary>
    public static WarmStart? For(Problem problem, SolverOptions options) =>
        options.StartFrom?.WarmStart is WarmStart earlier
        && earlier.Tolerance == options.Tolerance
        && earlier.Solution.Perturbations.Length == problem.Excitations.Length
        && earlier.Mesh.Scene.Bodies.Select(Congruence).SequenceEqual(problem.Scene.Bodies.Select(Congruence))
            ? earlier
            : null;

    public InteriorBasis? BasisOf(int body) => Mesh.InteriorOf(body);

    /// <summary>
    /// The solution on the first mesh of the next solve. A body with patches on either mesh starts from nothing.
    /// </summary>
    public Guess On(Mesh next, Job job)
    {
        double[][] perturbations = Array.ConvertAll(Solution.Perturbations, _ => new double[next.Count]);
        job.Device.Workers.For(next.Bodies, Carry, job.Cancellation);
        return Solution with { Equilibria = new double[next.Count], Perturbations = perturbations };

        void Carry(int body)
        {
            if (BasisOf(body) is InteriorBasis before && next.InteriorOf(body) is InteriorBasis after)
            {
                double[][] columns = Array.ConvertAll(Solution.Perturbations, column => column[Mesh.NodesOf(body)]);
                foreach ((double[] own, double[] column) in after.Interpolate(before, columns).Zip(perturbations))
                {
                    own.CopyTo(column.AsSpan(next.NodesOf(body)));
                }
            }
        }
    }

    private static object Congruence(Conductor body) => body.Shape.Congruence;
}
