namespace GpuBim.Tests.Solver;

/// <summary>Bodies other than ellipsoids, against published values, the axial method and the laws of energy.</summary>
public sealed class ShapeTests
{
    private static readonly Rotation Tilt = Rotation.About(new(1, 2, 3), 40);

    /// <summary>Helsing and Perfekt's values.</summary>
    [Fact]
    public void TheCubeHasItsCapacitanceAndPolarizability()
    {
        var scene = new Scene(new Conductor(new Box(1, 1, 1), new(3, -2, 1), Tilt)) { AsksForPolarizability = true };
        Solution solution = Promise.Solve(scene, 1e-6);
        double error = Math.Abs(solution.CapacitanceMatrix[0, 0] / 0.66067815409957 - 1);
        Assert.True(solution.Converged);
        Assert.InRange(error, 0, Math.Min(1e-6, 3 * solution.ErrorEstimate!.Value.PotentialMatrix));
        for (int k = 0; k < 9; k++)
        {
            Assert.Equal(k % 4 == 0 ? 1 : 0, 4 * Math.PI * solution.Polarizability![k / 3, k % 3] / 3.644305190268, 1e-6);
        }
    }

    [Fact]
    public void EdgesLoosenTheDefaultTolerance()
    {
        Solution solution = Electrostatics.Solve(new(new Conductor(new Box(1, 2, 3))), options: new() { Device = Promise.Cpu });
        Assert.InRange(solution.ErrorEstimate!.Value.PotentialMatrix, 1e-7, 1e-3);
        Assert.Equal(1.275784, solution.CapacitanceMatrix[0, 0], 1e-4);
    }

    /// <summary>The series in toroidal functions.</summary>
    [Theory]
    [InlineData(Method.Bim, 1e-8)]
    [InlineData(Method.Auto, 1e-13)]
    public void TheTorusHasItsCapacitance(Method method, double tolerance)
    {
        Solution solution = Promise.Solve(new(new Conductor(new Torus(4, 1), orientation: Tilt)), tolerance, method);
        Assert.Equal(method == Method.Auto ? Method.Axial : Method.Bim, solution.Method);
        Assert.Equal(1, solution.CapacitanceMatrix[0, 0] / 3.72768389276354, tolerance);
    }

    /// <summary>A disc has the capacitance 2R/π, and a thickness t adds about (t/2πR) ln(R/t) of that.</summary>
    [Fact]
    public void AThinCylinderIsADisc()
    {
        double excess = Promise.Solve(new(new Conductor(new Cylinder(1, 0.004))), 1e-8, Method.Axial).CapacitanceMatrix[0, 0]
            * Math.PI / 2 - 1;
        Assert.InRange(excess / (0.004 / (2 * Math.PI) * Math.Log(1 / 0.004)), 1, 2);
    }

    [Theory]
    [InlineData("cylinder and capsule", 1e-4)]
    [InlineData("plate and ball", 1e-3)]
    [InlineData("two rings", 1e-5)]
    [InlineData("face to face", 1e-3)]
    public void ThreeDimensionsAgreeWithTheAxis(string name, double tolerance)
    {
        (Shape first, Shape second, double distance) = name switch
        {
            "cylinder and capsule" => (new Cylinder(1, 1), new Capsule(0.5, 1), 1.52),
            "plate and ball" => (new Cylinder(1, 0.05), new Sphere(0.3), 0.326),
            "two rings" => (new Torus(1, 0.3), new Torus(1.2, 0.4), 0.9),
            _ => ((Shape)new Cylinder(1, 0.5), (Shape)new Cylinder(0.6, 0.5), 0.55),
        };
        var scene = new Scene(new Conductor(first, default, Tilt, 1), new Conductor(second, distance * Tilt.Z, Tilt, -0.4));
        Promise.AssertKept(Promise.Solve(scene, tolerance / 100, Method.Axial), Promise.Solve(scene, tolerance), tolerance);
    }

    /// <summary>The single layer serves ellipsoids too, so it can be held to the independent references.</summary>
    [Theory]
    [InlineData("two prolate, skew, gap 0.5", 1e-8)]
    [InlineData("triaxial ellipsoid and sphere, gap 0.01", 1e-5)]
    [InlineData("three bodies, one neutral", 1e-6)]
    public void TheSingleLayerMeetsTheReferences(string name, double tolerance)
    {
        ReferenceCase reference = ReferenceCase.Named(name);
        Solution solution = Promise.BySingleLayer(reference.Scene, tolerance, matrices: true);
        Promise.AssertKept(reference.Expected, solution, tolerance, reference.Uncertainty);
    }

    /// <summary>
    /// The drop moves across the gap and along the column, which turns too; the work done is the loss of energy.
    /// </summary>
    [Fact]
    public void TheLoadsOnAColumnAndADropAreTheDerivativeOfTheEnergy()
    {
        var step = new Vector3D(0, 3e-4, 1e-2);
        var turn = new Vector3D(5e-4, 0, 0);
        Solution At(double t) => Promise.Solve(
            new(
                new Conductor(new Prism(6, 0.5, 2), default, Rotation.About(turn, t * double.RadiansToDegrees(turn.Length)), 1),
                new Conductor(new Sphere(0.5), new Vector3D(0, Math.Sqrt(0.1875) + 0.51, 0.3) + t * step, charge: -0.5)),
            1e-4);
        Solution middle = At(0);
        Promise.AssertBalanced(middle, 1e-4);
        double work = middle.Forces[1].Dot(step) + middle.Torques[0].Dot(turn);
        Assert.Equal(1, (At(-1).Energy - At(1).Energy) / 2 / work, 2e-3);
    }

    /// <summary>A neutral ball of radius a is drawn to a distant charge Q with the force 2a³Q²/R⁵.</summary>
    [Fact]
    public void AWeakForceKeepsItsDigits()
    {
        var scene = new Scene(new Conductor(new Box(1, 1, 1), charge: 1), new Conductor(new Sphere(1), new(300, 400, 0)));
        Solution solution = Promise.Solve(scene, 1e-3);
        Promise.AssertBalanced(solution, 1e-3);
        Assert.Equal(1, solution.Forces[1].Length / (2 / Math.Pow(500, 5)), 1e-3);
    }

    [Theory]
    [InlineData(Method.Bim)]
    [InlineData(Method.Axial)]
    public void AForceThatSymmetryCancelsConverges(Method method)
    {
        var scene = new Scene(new Conductor(new Torus(2, 0.5), charge: 1), new Conductor(new Sphere(1)));
        Solution solution = Promise.Solve(scene, 1e-5, method);
        Assert.True(solution.Converged);
        Assert.InRange(solution.Forces[1].Length, 0, 1e-7);
        Assert.Contains("the forces cancel", Assert.Single(solution.Warnings));
    }

    [Theory]
    [InlineData(LinearSolver.Picard, false)]
    [InlineData(LinearSolver.Gmres, true)]
    public void TheEquationOfJoshiAndRoyHoldsOnEdges(LinearSolver solver, bool crossCheck)
    {
        var options =
            new SolverOptions { Tolerance = 1e-4, Device = Promise.Cpu, LinearSolver = solver, CrossCheck = crossCheck };
        var scene = new Scene(new Conductor(new Cylinder(1, 1), new(0, 0, 1), charge: 1))
        {
            GroundPlane = 0,
            Field = new(0, 0, 1),
        };
        Solution solution = Electrostatics.Solve(scene, Method.Auto, options);
        Solution expected = Promise.Solve(scene, 1e-7, Method.Axial);
        Promise.AssertKept(expected, solution, 1e-4);
        Assert.Equal(expected.Potentials[0], solution.Potentials[0], 1e-4);
    }

    [Fact]
    public void TilesCoverTheSurfaceAndCarryItsCharge()
    {
        var scene = new Scene(new Conductor(new Capsule(1, 2), new(0, 0, 2.5), charge: 3)) { GroundPlane = 0 };
        Assert.All([Method.Bim, Method.Axial], method =>
        {
            IReadOnlyList<SurfaceTile> tiles = Promise.Solve(scene, 1e-4, method).GetSurfaceTiles();
            static Vector3D Area(SurfaceTile tile) => (tile.C - tile.A).Cross(tile.D - tile.B) / 2;
            Assert.Equal(3, tiles.Sum(tile => tile.Density * Area(tile).Length), 0.02);
            Assert.Equal(10 * Math.PI / 3, tiles.Sum(tile => tile.A.Dot(Area(tile))) / 3, 0.1);
        });
    }
}
