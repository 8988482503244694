using CsCheck;
using GpuBim.Tests.Analytic;

namespace GpuBim.Tests.Solver;

/// <summary>What must hold for any scene.</summary>
public sealed class PropertyTests
{
    private const double Tolerance = 1e-5;

    /// <summary>Two triaxial ellipsoids in any position, from 0.02 to 1 apart.</summary>
    private static readonly Gen<Scene> Pairs =
        Gen.Select(Ellipsoids, Ellipsoids, Arbitrary.Direction, Arbitrary.Between(-4, 0), (a, b, normal, log) =>
        {
            Vector3D Support(Conductor body) => body.Surface.Map(body.Surface.Transpose(normal).Unit());
            Vector3D center = Support(a) + Support(b) + Math.Exp(log) * normal;
            return new Scene(a, new Conductor(b.Shape, center, b.Orientation, b.Charge));
        });

    private static Gen<Conductor> Ellipsoids => Gen.Select(
        Arbitrary.Between(0.3, 1).Array[3],
        Arbitrary.Turn,
        Arbitrary.Between(-2, 2),
        (a, turn, q) => new Conductor(new Ellipsoid(a[0], a[1], a[2]), default, turn, q));

    [Fact]
    public void TurningShiftingScalingAndReorderingChangeNothing() =>
        Gen.Select(Pairs, Arbitrary.Turn, Arbitrary.Between(0.1, 10)).Check(3, drawn =>
        {
            (Scene scene, Rotation turn, double scale) = drawn;
            Conductor Moved(Conductor body)
            {
                Vector3D a = scale * body.Surface.SemiAxes;
                Vector3D center = scale * turn.Apply(body.Center) + new Vector3D(5, -7, 1);
                return new(new Ellipsoid(a.X, a.Y, a.Z), center, body.Orientation.Then(turn), body.Charge);
            }

            Solution first = Promise.Solve(scene, Tolerance);
            Solution moved = Promise.Solve(new(scene.Bodies.Reverse().Select(Moved)), Tolerance);
            var back = new Solution(
                scene,
                Method.Bim,
                new(2, (i, j) => scale * moved.PotentialMatrix[1 - i, 1 - j]),
                [.. moved.Forces.Reverse().Select(force => scale * scale * turn.Undo(force))],
                [.. moved.Torques.Reverse().Select(torque => scale * turn.Undo(torque))]);
            Promise.AssertKept(back, first, Tolerance, moved.ErrorEstimate!.Value);
            Promise.AssertBalanced(first, Tolerance);
        });

    [Fact]
    public void ForceAndTorqueAreDerivativesOfTheEnergy() =>
        Gen.Select(Pairs, Arbitrary.Direction, Arbitrary.Direction).Check(1, drawn =>
        {
            (Scene scene, Vector3D along, Vector3D about) = drawn;
            Conductor body = scene.Bodies[1];
            Solution Solve(double step) => Promise.Solve(
                new(
                    scene.Bodies[0],
                    new Conductor(
                        body.Shape,
                        body.Center + step * along,
                        body.Orientation.Then(Rotation.About(about, step * 180 / Math.PI)),
                        body.Charge)),
                1e-7);
            Solution solution = Solve(0);
            double slope = Agreement.Slope(step => Solve(step).Energy, 1e-3);
            double work = solution.Forces[1].Dot(along) + solution.Torques[1].Dot(about);
            Agreement.AssertClose(-slope, work, 1e-4, solution.ForceScale);
        });

    /// <summary>The charge at the nodes has each body's total, and makes the potential at each centre that of the body.</summary>
    [Fact]
    public void TheSurfaceChargeGivesTheChargesAndPotentials()
    {
        Solution solution = Promise.Solve(new SpheroidSpherePair(1.5, 0.7, 40).At(0.05, 1, -2), 1e-8);
        foreach ((int i, Conductor body) in solution.Scene.Bodies.Index())
        {
            Agreement.AssertClose(
                body.Charge, solution.SurfaceCharge.Where(p => p.Body == i).Sum(p => p.Density * p.Area), 1e-12);
            Agreement.AssertClose(
                solution.Potentials[i],
                solution.SurfaceCharge.Sum(p => p.Density * p.Area / (p.Position - body.Center).Length),
                1e-7);
        }

        IEnumerable<SurfacePoint> onSphere = solution.SurfaceCharge.Where(point => point.Body == 1);
        Agreement.AssertClose(4 * Math.PI * 0.49, onSphere.Sum(point => point.Area), 1e-9);
        Assert.All(
            onSphere,
            point => Agreement.AssertClose(solution.Scene.Bodies[1].Center + 0.7 * point.Normal, point.Position, 1e-14));
    }

    /// <summary>Nine columns take two groups of right-hand sides.</summary>
    [Fact]
    public void ARingOfNineSpheresHasACirculantMatrix()
    {
        Conductor Ball(int i) =>
            new(new Sphere(1), 6 * new Vector3D(double.CosPi(2 * i / 9.0), double.SinPi(2 * i / 9.0), 0), charge: 1);
        var scene = new Scene(Enumerable.Range(0, 9).Select(Ball));
        Solution solution = Promise.Solve(scene, Tolerance);
        Assert.All(
            Enumerable.Range(0, 81),
            k => Assert.Equal(solution.PotentialMatrix[0, k % 9], solution.PotentialMatrix[k / 9, (k / 9 + k) % 9], Tolerance));
        Assert.InRange(solution.DifferenceFrom(Electrostatics.Solve(scene, Method.Reflection2)).PotentialMatrix, 0, 1e-3);
        Promise.AssertBalanced(solution, Tolerance);
    }

    /// <summary>
    /// The second reflection leaves out quadrupoles, R⁻⁶ in Φ, and the first the dipoles, R⁻⁴; forces fall by one more power.
    /// </summary>
    [Theory]
    [InlineData(1, 1)]
    [InlineData(3, 1)]
    [InlineData(0.4, 1)]
    [InlineData(3, 2)]
    [InlineData(3, 0.4)]
    [InlineData(0.4, 0.5)]
    public void TheReflectionsApproachTheSolverAtTheirOrders(double first, double second)
    {
        (double Phi, double Force)[] Differences(double distance)
        {
            var scene = new Scene(
                new Conductor(new Spheroid(Math.Min(first, 1), first), charge: 1),
                new Conductor(
                    new Spheroid(0.8 * Math.Min(second, 1), second),
                    distance / 7 * new Vector3D(2, 3, 6),
                    Rotation.ZTo(new(1, -1, 1)),
                    2));
            Solution solved = Promise.Solve(scene, 1e-9);
            (double, double) From(Solution other) =>
                (solved.DifferenceFrom(other).PotentialMatrix, (solved.Forces[0] - other.Forces[0]).Length);
            return [From(Electrostatics.Solve(scene, Method.Reflection1)), From(Electrostatics.Solve(scene, Method.Reflection2))];
        }

        foreach ((int k, var (near, far)) in Differences(24).Zip(Differences(48)).Index())
        {
            Assert.Equal(4 + 2 * k, Math.Log2(near.Phi / far.Phi), tolerance: 0.1);
            Assert.Equal(5 + 2 * k, Math.Log2(near.Force / far.Force), tolerance: 0.1);
        }
    }
}
