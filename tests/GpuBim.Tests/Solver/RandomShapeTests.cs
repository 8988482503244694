using GpuBim.Geometry.Distances;
using Xunit.Abstractions;

namespace GpuBim.Tests.Solver;

/// <summary>Random coaxial bodies, in three dimensions against a far tighter solve on the axis.</summary>
public sealed class RandomShapeTests(ITestOutputHelper output)
{
    /// <summary>The variable GPUBIM_SEEDS asks for more.</summary>
    public static TheoryData<int> Seeds =>
        [.. Enumerable.Range(0, int.TryParse(Environment.GetEnvironmentVariable("GPUBIM_SEEDS"), out int count) ? count : 5)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void ThePromiseHolds(int seed)
    {
        var random = new Random(seed);
        double tolerance = Math.Pow(10, -random.Next(2, 6));
        Scene scene = Draw(random);
        Solution expected = Promise.Solve(scene, tolerance / 100, Method.Axial), actual = Promise.Solve(scene, tolerance);
        (ErrorEstimate error, ErrorEstimate estimate) = (expected.DifferenceFrom(actual), actual.ErrorEstimate!.Value);
        double ratio = Math.Max(error.PotentialMatrix / estimate.PotentialMatrix, error.Forces / estimate.Forces);
        output.WriteLine(
            FormattableString.Invariant($"over the tolerance {error.Tolerance / tolerance:F3}, the estimate {ratio:F3}"));
        Assert.True(expected.Converged && actual.Converged);
        Assert.InRange(error.Tolerance, 0, tolerance);
        Assert.InRange(ratio, 0, 3);
    }

    private static Scene Draw(Random random)
    {
        double Signed() => 2 * random.NextDouble() - 1;
        double Between(double low, double high) => low * Math.Pow(high / low, random.NextDouble());
        Shape Any(int kinds) => (random.Next(kinds), Between(0.3, 2), Between(0.1, 8)) switch
        {
            (0, double size, _) => new Torus(size, size * Between(0.1, 0.9)),
            (1, double size, double aspect) => new Capsule(size / 2, size * aspect),
            (2, double size, double aspect) => new Cylinder(size / Math.Sqrt(aspect), size * Math.Sqrt(aspect)),
            (3, double size, double aspect) => new Spheroid(size, aspect),
            (_, double size, _) => new Sphere(size),
        };

        (Shape first, Shape second, Rotation turn) = (Any(3), Any(5), Rotation.ZTo(new(Signed(), Signed(), Signed())));
        double gap = Between(4e-3, 6) * Math.Min(first.InnerRadius, second.InnerRadius);
        double distance = first.OuterRadius + second.OuterRadius + gap;
        for (int step = 0; step < 20 && distance > 0; step++)
        {
            distance -= Proximity.Between(new(first, default, turn), new(second, distance * turn.Z, turn)).Width - gap;
        }

        Conductor Place(Shape shape, Vector3D center) => random.Next(4) switch
        {
            0 => new(shape, center, turn, potential: Signed()),
            1 when shape == second => new(shape, center, turn),
            _ => new(shape, center, turn, charge: Signed()),
        };
        return new(Place(first, default), Place(second, distance * turn.Z)) { Field = random.Next(4) == 0 ? turn.Z : default };
    }
}
