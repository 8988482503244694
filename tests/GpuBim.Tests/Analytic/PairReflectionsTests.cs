using CsCheck;
using GpuBim.Analytic;
using static GpuBim.Tests.Analytic.Agreement;

namespace GpuBim.Tests.Analytic;

public class PairReflectionsTests
{
    private static readonly Particle Rod = new(new Spheroid(1, 4), charge: 1);
    private static readonly Particle Ball = new(new Sphere(0.5), new(2, 0, 2), charge: 2);

    public static TheoryData<string> Names => [.. ReflectionReference.NamesWithSphere];

    [Theory]
    [MemberData(nameof(Names))]
    public void TheReferenceIsMatched(string name) => Assert.All(ReflectionReference.Methods, method =>
    {
        Solution expected = ReflectionReference.Of(name, method);
        Particle[] bodies = [.. expected.Scene.Bodies.Select(body => Particle.From(body)!.Value)];
        PairInteraction pair = method == Method.Reflection1
            ? PairReflections.First(bodies[0], bodies[1])
            : PairReflections.Second(bodies[0], bodies[1]);
        double[] phi = [pair.Phi11, pair.Phi12, pair.Phi22];
        var solution = new Solution(
            expected.Scene, method, new(2, (i, j) => phi[i + j]), [-pair.Force, pair.Force], [pair.Torque, default]);
        AssertClose(expected, solution, 1e-14);
        AssertClose(expected.Energy, pair.Energy, 1e-14);
    });

    [Fact]
    public void MovingParticlesAndEvaluatingAllocatesNothing()
    {
        static double Simulate()
        {
            double energy = 0;
            for (int step = 0; step < 100; step++)
            {
                Particle rod = Rod with { Axis = new(step, 1, 2) };
                Particle ball = Ball with { Center = new(2 + step, 0, 1), Charge = step };
                energy += PairReflections.First(rod, ball).Energy + PairReflections.Second(rod, ball).Energy;
                energy += PairReflections.Second(Ball, ball).Energy;
            }

            return energy;
        }

        double first = Simulate();
        long before = GC.GetAllocatedBytesForCurrentThread();
        double second = Simulate();
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.Equal(first, second);
    }

    [Theory]
    [InlineData(2.49, true)]
    [InlineData(2.51, false)]
    public void SpheresAreTooCloseWithinTwoAndAHalfOfTheLargerRadius(double distance, bool tooClose)
    {
        Particle large = new(new Sphere(1)), small = Ball with { Center = distance * Vector3D.UnitY };
        Assert.Equal(tooClose, PairReflections.First(large, small).TooClose);
        Assert.Equal(tooClose, PairReflections.Second(small, large).TooClose);
    }

    [Fact]
    public void TouchingBodiesAreAlwaysTooClose() =>
        Gen.Select(Arbitrary.Shape, Arbitrary.Between(-5, 5), Arbitrary.Between(0, 180)).Check(300, sample =>
        {
            (Spheroid shape, double radius, double psi) = (sample.Item1, Math.Exp(sample.Item2), sample.Item3);
            SpheroidSphereContact contact = SpheroidSphereContact.Find(shape, radius, psi);
            var sphere = new Particle(new Sphere(radius), contact.Point + radius * contact.Normal);
            Assert.True(PairReflections.Second(new(shape), sphere).TooClose);
        });

    [Fact]
    public void BadPairsAreRefused()
    {
        Particle inside = Ball with { Center = new(0, 0, 0.9) };
        Assert.Contains("not a sphere", Assert.Throws<InvalidInputException>(() => PairReflections.First(Ball, Rod)).Message);
        Assert.Contains("inside", Assert.Throws<InvalidInputException>(() => PairReflections.Second(Rod, inside)).Message);
        Assert.Contains("no shape", Assert.Throws<InvalidInputException>(() => PairReflections.Second(Rod, default)).Message);
    }
}
