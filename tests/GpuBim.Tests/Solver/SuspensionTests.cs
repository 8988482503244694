using GpuBim.Solvers;
using GpuBim.Solvers.Equations;
using GpuBim.Tests.Devices;
using GpuBim.Validation;
using Xunit.Abstractions;

namespace GpuBim.Tests.Solver;

/// <summary>Scenes whose ellipsoids take interior charges, against patches, which share only the sums with them.</summary>
public sealed class SuspensionTests(ITestOutputHelper output)
{
    private static readonly Dictionary<string, Func<int, int, RandomPacking>> Kinds = new()
    {
        ["spheres"] = (count, seed) => new(count, seed),
        ["mixed spheres"] = (count, seed) => new(count, seed) { A = (0.2, 1) },
        ["rods"] = (count, seed) => new(count, seed) { Kappa = (1.5, 3) },
        ["ellipsoids"] = (count, seed) => new(count, seed) { A = (0.5, 1), Kappa = (0.7, 2), IsTriaxial = true },
    };

    [Fact]
    public void AFewSpheresKeepThePromise() => AssertKept(new RandomPacking(5).InCube(0.1, 0.2), 1e-3, ofPatches: 1e-5);

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("spheres", 14, 0.3, 1e-5)]
    [InlineData("mixed spheres", 12, 0.3, 1e-4)]
    [InlineData("rods", 10, 0.3, 1e-4)]
    [InlineData("ellipsoids", 7, 0.2, 1e-5)]
    [InlineData("rods", 20, 1e-4, 1e-5)]
    public void RandomPackingsKeepThePromise(string kind, int count, double volumeFraction, double tolerance) =>
        AssertKept(Kinds[kind](count, 3).InCube(volumeFraction, leastGap: 1e-3), tolerance, tolerance / 30);

    /// <summary>At the default tolerance the spheres take interior charges, and the spheroids take patches.</summary>
    [Fact]
    [Trait("Category", "Slow")]
    public void TheDefaultToleranceIsMet()
    {
        List<Conductor> rods = Chain(kappa: 2, 0.3, 0.05);
        var first = new Conductor(new Sphere(0.7), charge: 1) { Beside = Beside.AtGap(rods[0], new(-1, 0, 0), 0.1) };
        var second = new Conductor(new Sphere(1), charge: -1) { Beside = Beside.AtGap(first, new(-1, 1, 0), 0.01) };
        var scene = new Scene([.. rods, first, second]);
        Assert.Equal([false, false, false, true, true], TakesInteriorCharges(scene, 1e-8));
        AssertKept(scene, 1e-8, 1e-9, matrices: true);
    }

    /// <summary>The narrowest gaps that interior charges take, with the matrices and without.</summary>
    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(1, false)]
    [InlineData(2, true)]
    public void NarrowGapsKeepThePromise(double kappa, bool matrices) =>
        AssertKept(new(Chain(kappa, 1.01e-4 / kappa, 1e-2, 1.01e-4 / kappa, 0.1)), 1e-4, 3e-6, matrices);

    /// <summary>
    /// The pair at 1e-6 takes patches, and so does a body 3e-3 from it. That has a narrow gap to interior charges.
    /// </summary>
    [Fact]
    [Trait("Category", "Slow")]
    public void AGapTooNarrowGivesPatchesOnlyToTheBodiesAtIt()
    {
        var scene = new Scene(Chain(kappa: 1.5, 1e-6, 3e-3, 0.02, 0.3));
        Assert.Equal([false, false, false, true, true], TakesInteriorCharges(scene, 1e-4));
        AssertKept(scene, 1e-4, 3e-6);
    }

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(false)]
    [InlineData(true)]
    public void TheyMixWithOtherShapesAndEverySource(bool matrices)
    {
        var scene = new Scene(
            new Conductor(new Sphere(1), new(0, 0, 1.02), potential: 2),
            new Conductor(new Spheroid(1, 2), new(1.8, 0.3, 1.2), Rotation.ZTo(new(1, 2, 3)), charge: -1),
            new Conductor(new Ellipsoid(0.5, 0.7, 0.9), new(0, 2, 2)),
            new Conductor(new Box(1, 1, 2), new(6, 0, 2), charge: 1),
            new Conductor(new Sphere(0.5), new(6, 1.3, 2), charge: 0.5),
            new Conductor(new Sphere(0.7), new(-4, -3, 2), charge: 1))
        {
            GroundPlane = 0,
            Field = new(0, 0, 0.3),
            Probes = [new(-4, -3, 2.8), new(0, -2.1, 1), new(3, 3, 5), new(0, 0, 1)],
            AsksForPolarizability = matrices,
        };
        Assert.Equal([true, true, true, false, false, false], TakesInteriorCharges(scene, 1e-4));
        AssertKept(scene, 1e-4, 5e-6, matrices);
    }

    /// <summary>Far apart, each sphere has the dipole a³E in the field of the others' charges, to the cube of a over r.</summary>
    [Fact]
    public void WeakDipolesKeepTheirDigits()
    {
        Scene scene = new RandomPacking(6).InCube(volumeFraction: 1e-12, leastGap: 1000);
        Solution solution = Solve(scene, 1e-6, matrices: false);
        foreach ((Conductor body, Vector3D dipole) in scene.Bodies.Zip(solution.Dipoles))
        {
            Vector3D field = scene.Bodies.Where(other => other != body)
                .Select(other => other.Charge / Math.Pow((body.Center - other.Center).Length, 3) * (body.Center - other.Center))
                .Aggregate((a, b) => a + b);
            Assert.InRange((dipole - field).Length / solution.DipoleScale, 0, 1e-6);
        }
    }

    [Fact]
    public void TurningAndScalingTheSceneChangesNothingElse()
    {
        Scene scene = Kinds["rods"](5, 1).InCube(0.05, 0.3);
        var turn = Rotation.About(new(1, 2, 3), 70);
        const double Scale = 1e-6;
        Conductor Moved(Conductor body) => new(
            new Spheroid(Scale * body.Shape.OuterRadius, body.Shape.OuterRadius / body.Shape.InnerRadius),
            Scale * turn.Apply(body.Center),
            body.Orientation.Then(turn),
            body.Charge);
        Solution first = Solve(scene, 1e-3);
        Solution second = Solve(new(scene.Bodies.Select(Moved)), 1e-3);
        Promise.AssertBalanced(second, 1e-3);
        Assert.Equal(1, Scale * second.Energy / first.Energy, 1e-3);
        Assert.All(
            first.Forces.Zip(second.Forces),
            pair => Assert.InRange((turn.Apply(pair.First) - Scale * Scale * pair.Second).Length / first.ForceScale, 0, 1e-2));
    }

    /// <summary>The surface charge must add up to each charge and dipole, and give the potential at each centre.</summary>
    [Fact]
    public void TheSurfaceChargeIsThatOfTheSolution()
    {
        Scene scene = Kinds["rods"](5, 2).InCube(0.1, 0.2);
        Solution solution = Solve(scene, 1e-4, matrices: false);
        IReadOnlyList<SurfaceTile> tiles = solution.GetSurfaceTiles();
        foreach ((int i, Conductor body) in scene.Bodies.Index())
        {
            SurfacePoint[] own = [.. solution.SurfaceCharge.Where(point => point.Body == i)];
            Vector3D dipole = own.Select(p => p.Density * p.Area * (p.Position - body.Center)).Aggregate((a, b) => a + b);
            double potential = solution.SurfaceCharge.Sum(p => p.Density * p.Area / (p.Position - body.Center).Length);
            double ofTiles = tiles.Where(t => t.Body == i).Sum(t => t.Density * (t.C - t.A).Cross(t.D - t.B).Length / 2);
            Assert.Equal(body.Charge, own.Sum(point => point.Density * point.Area), 1e-12);
            Assert.InRange((dipole - solution.Dipoles[i]).Length / solution.DipoleScale, 0, 2e-3);
            Assert.Equal(solution.Potentials[i], potential, 1e-3 * solution.PotentialScale);
            Assert.Equal(body.Charge, ofTiles, 0.02);
        }
    }

    /// <summary>So many probes are summed through a tree. Each must agree with the plain sum over the surface charge.</summary>
    [Fact]
    [Trait("Category", "Slow")]
    public void ManyProbesAroundACloudAreRight()
    {
        var random = new Random(1);
        Vector3D Any() => new(60 * random.NextDouble() - 20, 60 * random.NextDouble() - 20, -3 - 20 * random.NextDouble());
        var scene = new Scene(new RandomPacking(200).InCube(0.1, 0.1).Bodies)
        {
            Probes = [.. Enumerable.Range(0, 10_000).Select(_ => Any())],
        };
        Solution solution = Solve(scene, 1e-3);
        Assert.True(solution.Converged);
        foreach (Probe probe in solution.Probes.Where((_, k) => k % 200 == 0))
        {
            double expected = solution.SurfaceCharge.Sum(p => p.Density * p.Area / (p.Position - probe.Position).Length);
            Assert.Equal(expected, probe.Potential, 1e-3 * solution.PotentialScale);
        }
    }

    [Fact]
    public void OneClosePairAddsUnknownsOnlyToItself()
    {
        Conductor[] lattice = [.. new RandomPacking(27).OnLattice(spacing: 4, jitter: 0, leastGap: 1).Bodies];
        var close = new Conductor(new Sphere(1), charge: 1) { Beside = Beside.AtGap(lattice[0], new(-1, 0, 0), 1e-3) };
        int apart = Solve(new(lattice), 1e-3).Unknowns;
        Assert.InRange(Solve(new([.. lattice, close]), 1e-3).Unknowns, apart, 1.5 * apart);
    }

    /// <summary>Such a chain takes about 50 iterations if the preconditioner solves only for each body alone.</summary>
    [Fact]
    public void NarrowGapsAddFewIterations() =>
        Assert.InRange(Solve(new(Chain(kappa: 1, 2e-4, 2e-4, 1e-3, 2e-4)), 1e-3, matrices: false).Iterations, 1, 15);

    /// <summary>However far the bodies move, the result must be that of a solve from nothing.</summary>
    [Theory]
    [InlineData(0.01, true)]
    [InlineData(0.1, false)]
    public void ASolveMayStartFromTheLast(double step, bool savesIterations)
    {
        Scene scene = new RandomPacking(20).InCube(0.15, leastGap: 0.25);
        var random = new Random(1);
        Vector3D Any() => new Vector3D(random.NextDouble() - 0.5, random.NextDouble() - 0.5, random.NextDouble() - 0.5).Unit();
        var moved = new Scene(scene.Bodies.Select(body => new Conductor(
            body.Shape, body.Center + step * Any(), body.Orientation.Then(Rotation.About(Any(), 57 * step)), body.Charge)));
        var options = new SolverOptions { Tolerance = 1e-4, Device = Promise.Cpu };
        Solution last = Electrostatics.Solve(scene, Method.Bim, options);
        Solution warm = Electrostatics.Solve(moved, Method.Bim, options with { StartFrom = last });
        Solution cold = Electrostatics.Solve(moved, Method.Bim, options);
        Assert.True(warm.Converged);
        Assert.InRange(cold.DifferenceFrom(warm).Tolerance, 0, 1e-4);
        Assert.True(!savesIterations || warm.Iterations < cold.Iterations);
    }

    [Fact]
    public void ASolutionForFarLargerChargesDoesNoHarm()
    {
        var options = new SolverOptions { Tolerance = 1e-3, Device = Promise.Cpu, Matrices = false };
        Scene scene = new RandomPacking(6).InCube(0.1, 0.1);
        Solution large = Electrostatics.Solve(scene.WithCharges([.. scene.Charges.Select(q => 1e14 * q)]), Method.Bim, options);
        Solution small = Electrostatics.Solve(scene, Method.Bim, options with { StartFrom = large });
        Assert.True(small.Converged);
        Assert.Equal(1, 1e28 * small.Energy / large.Energy, 1e-3);
    }

    [Fact]
    public void ASolutionOfOtherBodiesIsIgnored()
    {
        var options = new SolverOptions { Tolerance = 1e-2, Device = Promise.Cpu, Matrices = false };
        Solution other = Electrostatics.Solve(Kinds["mixed spheres"](6, 1).InCube(0.1, 0.1), Method.Bim, options);
        Scene scene = new RandomPacking(6).InCube(0.1, 0.1);
        Assert.Equal(
            Electrostatics.Solve(scene, Method.Bim, options).Forces,
            Electrostatics.Solve(scene, Method.Bim, options with { StartFrom = other }).Forces);
    }

    [Fact]
    public void ADeviceThatComputesNothingIsCaught()
    {
        using var device = new WatchedDevice { GivesZeros = true };
        var options = new SolverOptions { Tolerance = 1e-2, Device = device };
        Scene scene = new RandomPacking(6).InCube(0.1, 0.1);
        var error = Assert.Throws<DeviceException>(() => Electrostatics.Solve(scene, Method.Bim, options));
        Assert.Contains("wrong results", error.Message);
    }

    /// <summary>Spheroids of which each lies at some gap from the one before.</summary>
    private static List<Conductor> Chain(double kappa, params double[] gaps)
    {
        List<Conductor> bodies = [new(new Spheroid(1, kappa), charge: 1)];
        foreach ((int k, double gap) in gaps.Index())
        {
            bodies.Add(new(new Spheroid(1, kappa), orientation: Rotation.ZTo(new(k - 1, 2, 1)), charge: k % 3 - 0.7)
            {
                Beside = Beside.AtGap(bodies[^1], new(1, 0.4 * (k % 2), 0.3), gap),
            });
        }

        return bodies;
    }

    private static bool[] TakesInteriorCharges(Scene scene, double tolerance)
    {
        var options = new SolverOptions { Tolerance = tolerance };
        Vector3D[] probes = new Solvers.Quantities.ProbeSites(scene).Outside;
        Formulation formulation = Discretizer.Surfaces.Formulate(new([scene], null), options, probes, new(Promise.Cpu));
        return [.. Enumerable.Range(0, scene.Bodies.Count).Select(formulation.IsInterior)];
    }

    private static Solution Solve(Scene scene, double tolerance, bool? matrices = null) =>
        Electrostatics.Solve(scene, Method.Bim, new() { Tolerance = tolerance, Device = Promise.Cpu, Matrices = matrices });

    private void AssertKept(Scene scene, double tolerance, double ofPatches, bool matrices = false)
    {
        Assert.Contains(true, TakesInteriorCharges(scene, tolerance));
        Solution solution = Solve(scene, tolerance, matrices);
        var problem = new Problem([scene], matrices);
        var options = new SolverOptions { Tolerance = ofPatches, Device = Promise.Cpu };
        Solution expected = AdaptiveSolver.Solve(Discretizer.Surfaces, problem, options, null, default, new(problem, false))[0];
        ErrorEstimate error = expected.DifferenceFrom(solution);
        output.WriteLine(Promise.Describe(solution, error));
        Assert.True(expected.Converged && solution.Converged);
        Assert.InRange(error.Tolerance, 0, Math.Min(tolerance, 3 * solution.ErrorEstimate!.Value.Tolerance));
    }
}
