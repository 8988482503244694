using GpuBim.Analytic;
using GpuBim.Devices;
using GpuBim.NearContact;
using GpuBim.Solvers;
using GpuBim.Solvers.Equations;

namespace GpuBim.Methods;

/// <summary>Scenes that differ only in their charges, and the way from each method's name to its code.</summary>
internal sealed record Request(
    Scene[] Scenes, SolverOptions Options, IProgress<SolverProgress>? Progress, CancellationToken Cancellation)
{
    /// <summary>The first scene, for all that they share.</summary>
    public Scene Scene => Scenes[0];

    /// <exception cref="InvalidInputException">The method does not apply.</exception>
    public Solution[] SolveBy(Method method)
    {
        Applicability.Require(Scene, method, Options);
        return method switch
        {
            Method.Bim => Adaptively(Discretizer.Surfaces),
            Method.Axial => Adaptively(Discretizer.Rings),
            Method.Lubrication => ByCharges(all => LubricationLaw.Solve(all, Options, Progress, Cancellation)),
            Method.Exact => ByCharges(all => Array.ConvertAll(all, Exact)),
            _ => ByCharges(all => Array.ConvertAll(all, scene => Reflections.Solve(scene, method, Cancellation))),
        };
    }

    private Solution[] Adaptively(Discretizer discretizer)
    {
        var problem = new Problem(Scenes, Options.Matrices);
        return AutoDevice.Run(
            Options.Device,
            () => Workload.CoreSeconds(discretizer, problem, Options.Tolerance, Cancellation),
            device => AdaptiveSolver.Solve(discretizer, problem, Options with { Device = device }, Progress, Cancellation));
    }

    private Solution Exact(Scene scene)
    {
        const string Obstacle = "rounding in double precision limits the series";
        Solution solution = ExactSpheres.Solve(scene);
        return solution.Judged(solution.ErrorEstimate ?? default, Options.Tolerance, Obstacle);
    }

    /// <summary>A method that takes only charges gives Φ first, and from that the charges of the bodies that are held.</summary>
    private Solution[] ByCharges(Func<Scene[], Solution[]> solve)
    {
        if (Scenes.Length > 1 || Scene.Bodies.All(body => body.Potential is null))
        {
            return solve(Scenes);
        }

        SymmetricMatrix phi = solve([Scene.WithCharges(Scene.Charges)])[0].PotentialMatrix;
        Solution solution = solve([Scene.WithCharges(Problem.ChargesOf(Scene, phi, new double[phi.Size]))])[0];
        double[] potentials = [.. Scene.Bodies.Zip(solution.Potentials, (body, found) => body.Potential ?? found)];
        return [solution with { Potentials = potentials }];
    }
}
