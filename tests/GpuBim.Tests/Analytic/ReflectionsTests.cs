using CsCheck;
using GpuBim.Analytic;
using static GpuBim.Tests.Analytic.Agreement;

namespace GpuBim.Tests.Analytic;

public class ReflectionsTests
{
    public static TheoryData<string> Names => [.. ReflectionReference.Names];

    [Theory]
    [MemberData(nameof(Names))]
    public void TheReferenceIsMatched(string name) => Assert.All(ReflectionReference.Methods, method =>
    {
        Solution expected = ReflectionReference.Of(name, method), solution = Reflections.Solve(expected.Scene, method);
        AssertClose(expected, solution, 1e-13);
        Assert.True(solution.Converged);
    });

    [Fact]
    public void ForcesAndTorquesAreEnergyDerivatives() => Gen.Select(Arbitrary.Cluster, Arbitrary.Direction).Check(12, sample =>
    {
        (Scene scene, Vector3D along) = sample;
        Conductor moved = scene.Bodies[0];
        Assert.All(ReflectionReference.Methods, method =>
        {
            double Energy(double shift, double radians) => Reflections.Solve(
                new Scene(scene.Bodies.Skip(1).Append(new Conductor(
                    moved.Shape,
                    moved.Center + shift * along,
                    moved.Orientation.Then(Rotation.About(along, double.RadiansToDegrees(radians))),
                    moved.Charge))),
                method).Energy;

            Solution solution = Reflections.Solve(scene, method);
            AssertClose(-Slope(step => Energy(step, 0), 2e-3), solution.Forces[0].Dot(along), 1e-10, scale: 1);
            AssertClose(-Slope(step => Energy(0, step), 2e-3), solution.Torques[0].Dot(along), 1e-10, scale: 1);
        });
    });

    [Fact]
    public void ForcesAndMomentsSumToZero() =>
        Arbitrary.Cluster.Check(40, scene => Assert.All(ReflectionReference.Methods, method =>
        {
            Solution solution = Reflections.Solve(scene, method);
            IEnumerable<Vector3D> moments =
                scene.Bodies.Select((body, i) => solution.Torques[i] + body.Center.Cross(solution.Forces[i]));
            AssertClose(default, solution.Forces.Aggregate((sum, force) => sum + force), 1e-15, solution.ForceScale);
            AssertClose(default, moments.Aggregate((sum, moment) => sum + moment), 1e-13, solution.ForceScale);
        }));

    [Fact]
    public void TheSolutionTurnsAndScalesWithTheScene() =>
        Gen.Select(Arbitrary.Cluster, Arbitrary.Turn, Arbitrary.Between(-35, 35)).Check(40, sample =>
        {
            (Scene scene, Rotation turn, double scale) = (sample.Item1, sample.Item2, Math.Pow(10, sample.Item3));
            var image = new Scene(scene.Bodies.Select(body => new Conductor(
                new Spheroid(scale * ((Spheroid)body.Shape).A, ((Spheroid)body.Shape).Kappa),
                scale * turn.Apply(body.Center + Vector3D.UnitZ),
                body.Orientation.Then(turn),
                body.Charge)));
            Solution original = Reflections.Solve(scene, Method.Reflection2);
            var expected = new Solution(
                image,
                original.Method,
                new(scene.Bodies.Count, (i, j) => original.PotentialMatrix[i, j] / scale),
                [.. original.Forces.Select(force => turn.Apply(force) / (scale * scale))],
                [.. original.Torques.Select(torque => turn.Apply(torque) / scale)]);
            Solution solution = Reflections.Solve(image, Method.Reflection2);
            AssertClose(expected, solution, 1e-12);
            AssertClose(original.ErrorEstimate?.Forces ?? 0, solution.ErrorEstimate?.Forces ?? 0, 1e-6);
        });

    [Theory]
    [InlineData(1, 0.25, 0.25, 1, 0, 0)]
    [InlineData(0.25, 1, 0.25, 0, 1, 0)]
    [InlineData(0.25, 0.25, 1, 0, 0, 1)]
    public void AnEllipsoidWithTwoEqualSemiAxesIsASpheroid(double a, double b, double c, double x, double y, double z)
    {
        Solution expected = ReflectionReference.Of("prolate-sphere oblique, z>0", Method.Reflection2);
        Rotation toZ = z == 1 ? Rotation.Identity : Rotation.About(new(y, -x, 0), 90);
        var scene = new Scene(new Conductor(new Ellipsoid(a, b, c), orientation: toZ, charge: 1), expected.Scene.Bodies[1]);
        AssertClose(expected, Reflections.Solve(scene, Method.Reflection2), 1e-14);
    }

    [Fact]
    public void ALoneBodyIsExact()
    {
        Solution solution = Reflections.Solve(new Scene(new Conductor(new Spheroid(1, 4), charge: 3)), Method.Reflection2);
        AssertClose(0.46923933428708861, solution.CapacitanceMatrix[0, 0], 1e-15);
        Assert.Equal(default, solution.Forces[0]);
        Assert.InRange(solution.ErrorEstimate!.Value.PotentialMatrix, 0, 1e-15);
    }

    [Fact]
    public void ATriaxialBodyIsNamedAndRefused()
    {
        var scene = new Scene(new Conductor(new Sphere(1)), new Conductor(new Ellipsoid(1, 2, 3), new(9, 0, 0)));
        Assert.Equal("it needs spheres and spheroids, and body 2 is neither", Reflections.WhyNot(scene));
        Assert.Throws<InvalidInputException>(() => Reflections.Solve(scene, Method.Reflection1));
    }

    [Fact]
    public void ASolveCanBeCancelled() => Assert.Throws<OperationCanceledException>(
        () => Reflections.Solve(new SpheroidSpherePair(4, 1).At(3), Method.Reflection2, new CancellationToken(canceled: true)));
}
