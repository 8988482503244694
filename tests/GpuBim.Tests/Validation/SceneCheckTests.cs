using GpuBim.Discretization.Surfaces;
using GpuBim.Geometry;
using GpuBim.Validation;

namespace GpuBim.Tests.Validation;

/// <summary>Gives the check made-up solutions with known faults, and then some real ones.</summary>
public class SceneCheckTests
{
    private const double Tolerance = 1e-4;

    /// <summary>Each quantity has its allowed multiple of the tolerance, and a way to move it by a share of its scale.</summary>
    private static readonly Dictionary<string, (double Allowance, Func<Solution, double, Solution> Perturb)> Quantities = new()
    {
        ["Φ"] = (1, (s, by) => s with { Matrices = (s.PotentialMatrix.Scaled(1 + by), s.CapacitanceMatrix) }),
        ["C"] = (1, (s, by) => s with { Matrices = (s.PotentialMatrix, s.CapacitanceMatrix.Scaled(1 + by)) }),
        ["charge of body 2"] = (1, (s, by) => s with { Charges = [s.Charges[0], s.Charges[1] + by] }),
        ["potential of body 1"] = (1, (s, by) => s with { Potentials = [s.Potentials[0] + by, s.Potentials[1]] }),
        ["energy"] = (1, (s, by) => s with { Energy = s.Energy + by }),
        ["force on body 2"] = (100, (s, by) => s with { Forces = MoveSecond(s.Forces, by) }),
        ["torque on body 2"] = (100, (s, by) => s with { Torques = MoveSecond(s.Torques, by) }),
        ["dipole of body 2"] = (1, (s, by) => s with { Dipoles = MoveSecond(s.Dipoles, by) }),
        ["polarisability"] = (1, (s, by) => s with { Polarizability = s.Polarizability!.Scaled(1 + by) }),
        ["potential at probe 1"] =
            (100, (s, by) => s with { Probes = [s.Probes[0] with { Potential = s.Probes[0].Potential + by }] }),
        ["field at probe 1"] = (100, (s, by) => s with { Probes = [s.Probes[0] with { Field = new(0, by, 1) }] }),
    };

    public static TheoryData<string> QuantityNames => [.. Quantities.Keys];

    /// <summary>A residual that suits the strongest contact of these would swamp a distant probe, or a slender dipole.</summary>
    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(61)]
    [InlineData(209)]
    public void AWeakQuantityBesideAStrongContactKeepsThePromise(int index) =>
        Assert.Null(SceneCheck.Run(seed: 1, index, Solver.Promise.Cpu).Failure);

    /// <summary>
    /// For these two capsules, the usual residual of the reduced solution keeps the estimate just above the tolerance.
    /// </summary>
    [Fact]
    [Trait("Category", "Slow")]
    public void TheResidualOfTheReducedSolutionDoesNotStallTheLoop() =>
        Assert.True(Solver.Promise.Solve(RandomScenes.Draw(seed: 1, index: 16).Scene, 1.34e-8).Converged);

    /// <summary>
    /// A gap to the plane makes C fifty times that of the disc alone. The small sphere sets the scale of Φ, and hides that.
    /// </summary>
    [Fact]
    public void AHeldBodyCloseToThePlaneKeepsThePromiseBesideASmallOne()
    {
        var disc = new Conductor(new Ellipsoid(1.9, 1.9, 0.42), new(0, 0, 0.42 + 4e-7), potential: 1);
        var scene = new Scene(disc, new Conductor(new Sphere(0.1), new(0, 0, 40), charge: 0.1)) { GroundPlane = 0 };
        Solution expected = Solver.Promise.Solve(scene, 1e-8, Method.Axial);
        Solution solution = Solver.Promise.Solve(scene, 2e-4);
        double estimate = solution.ErrorEstimate!.Value.PotentialMatrix;
        Assert.InRange(estimate, 0, 2e-4);
        Assert.Equal(expected.Charges[0], solution.Charges[0], tolerance: estimate * expected.Charges[0]);
    }

    /// <summary>An edge of the middle body runs along a neighbour, and takes more cuts than the first mesh allows.</summary>
    [Fact]
    [Trait("Category", "Slow")]
    public void TheFirstMeshFollowsTheNarrowestPointOfEveryGap()
    {
        RandomScene drawn = RandomScenes.Draw(seed: 1, index: 171);
        var mesher = new SurfaceMesher(drawn.Scene, Mirrors.None, drawn.Tolerance, probes: [], new(Solver.Promise.Cpu));
        SurfaceMesh mesh = mesher.Build(balancesFlux: _ => false);
        double finest = mesh.Nodes(mesh.NodesOf(1)).ToArray().Min(node => Math.Max(node.SpacingU, node.SpacingV));
        Assert.InRange(finest, 0, 10 * drawn.Scene.GapBetween(0, 1).Width);
    }

    [Theory]
    [MemberData(nameof(QuantityNames))]
    public void AQuantityPassesJustWithinTheToleranceAndFailsJustBeyond(string quantity)
    {
        Solution truth = MadeUp(estimate: Tolerance);
        Assert.True(Check(Perturbed(truth, quantity, 0.9 * Tolerance), truth).Passed);

        SceneCheck check = Check(Perturbed(truth, quantity, 1.1 * Tolerance), truth);
        Assert.Equal($"{quantity} is off by 1.1 times what the tolerance allows.", check.Failure);
    }

    [Theory]
    [MemberData(nameof(QuantityNames))]
    public void AQuantityFailsBeyondThreeTimesTheEstimate(string quantity)
    {
        const double Estimate = Tolerance / 10;
        Solution truth = MadeUp(Estimate);
        Assert.True(Check(Perturbed(truth, quantity, 2.9 * Estimate), truth).Passed);

        SceneCheck check = Check(Perturbed(truth, quantity, 3.1 * Estimate), truth);
        Assert.Equal($"{quantity} is off by 3.1 times the estimate.", check.Failure);
    }

    [Theory]
    [MemberData(nameof(QuantityNames))]
    public void AQuantityThatIsNotANumberFails(string quantity)
    {
        Solution truth = MadeUp(Tolerance);
        Assert.StartsWith(quantity, Check(Perturbed(truth, quantity, double.NaN), truth).Failure);
    }

    [Theory]
    [InlineData(90, true)]
    [InlineData(110, false)]
    public void DipolesOfFloatingBodiesWithMatricesAreAllowedAHundredTimesMore(double multiple, bool passes)
    {
        Solution truth = MadeUp(Tolerance, isHeld: false);
        Assert.Equal(passes, Check(Perturbed(truth, "dipole of body 2", multiple * Tolerance), truth).Passed);
    }

    [Theory]
    [InlineData(1e-4, 1e-5)]
    [InlineData(3e-5, 3e-6)]
    [InlineData(1e-9, 1e-6)]
    public void TheSecondSolveIsTenTimesBelowTheEstimateWithinALimit(double estimate, double expected) =>
        Assert.Equal(expected, Check(MadeUp(estimate), MadeUp(estimate)).Tighter!.Tolerance, tolerance: 1e-15);

    [Fact]
    public void BothSolvesMustConverge()
    {
        Solution good = MadeUp(Tolerance);
        Solution bad = good with { Converged = false, Warnings = ["it stalled."] };
        Assert.Equal("the solve did not converge: it stalled.", Check(bad, good).Failure);
        Assert.Matches("^the tighter solve, with --tol .*, did not converge: it stalled.$", Check(good, bad).Failure);
    }

    [Fact]
    public void AnExceptionIsTheScenesFailure()
    {
        RandomScene drawn = Drawn(MadeUp(Tolerance).Scene);
        SceneCheck refused = SceneCheck.Run(0, () => drawn, (_, _) => throw new InvalidInputException("too narrow."));
        Assert.Equal("the solve was refused: too narrow.", refused.Failure);
        Assert.Same(drawn, refused.Drawn);

        SceneCheck undrawn = SceneCheck.Run(0, () => throw new InvalidOperationException("no place."), (_, _) => MadeUp(1));
        Assert.Equal("drawing the scene threw InvalidOperationException: no place.", undrawn.Failure);
    }

    [Fact]
    public void CancellingEndsTheRun() => Assert.ThrowsAny<OperationCanceledException>(
        () => SceneCheck.Run(seed: 1, index: 131, Solver.Promise.Cpu, new CancellationToken(canceled: true)));

    private static Solution Perturbed(Solution solution, string quantity, double tolerances) =>
        Quantities[quantity].Perturb(solution, Quantities[quantity].Allowance * tolerances);

    private static Vector3D[] MoveSecond(IReadOnlyList<Vector3D> vectors, double by) =>
        [vectors[0], vectors[1] + by * Vector3D.UnitY];

    private static RandomScene Drawn(Scene scene) => new(scene, Tolerance, Matrices: null, "made up", Gaps: [1]);

    private static SceneCheck Check(Solution first, Solution tighter) =>
        SceneCheck.Run(0, () => Drawn(first.Scene), (_, options) => options.Tolerance == Tolerance ? first : tighter);

    /// <summary>Makes up a solution in which every scale is 1. The terms of its energy are ½ and −½.</summary>
    private static Solution MadeUp(double estimate, bool isHeld = true)
    {
        var sphere = new Conductor(new Sphere(1), charge: 1);
        var box = new Conductor(new Box(1, 1, 1), center: new(4, 0, 0), charge: 1);
        var scene = new Scene(sphere, isHeld ? box.With(charge: 0, potential: -1) : box)
        {
            Probes = [new(0, 0, 2)],
            AsksForPolarizability = true,
        };
        Vector3D[] vectors = [Vector3D.UnitX, -Vector3D.UnitX];
        var matrix = new SymmetricMatrix(2, (i, j) => i == j ? 1 : 0.25);
        return new Solution(scene, Method.Bim, charges: [1, 1], potentials: [1, -1], forces: vectors, torques: vectors)
        {
            Matrices = (matrix, matrix.Inverse()),
            Dipoles = vectors,
            Polarizability = new(3, (i, j) => i == j ? 1 : 0),
            Probes = [new Probe(scene.Probes[0], potential: 0.5, field: Vector3D.UnitZ) { FieldScale = 1 }],
            DipoleScale = 1,
            ForceScale = 1,
            TorqueScale = 1,
            ErrorEstimate = new ErrorEstimate(estimate, 100 * estimate) { Polarizability = estimate, Probes = 100 * estimate },
        };
    }
}
