using GpuBim.Geometry.Distances;
using GpuBim.Validation;

namespace GpuBim.Tests.Validation;

/// <summary>The suspensions that tests and the benchmark solve.</summary>
public class RandomPackingTests
{
    [Theory]
    [InlineData(1, 1, 1, false)]
    [InlineData(0.5, 1, 1, false)]
    [InlineData(1, 3, 3, false)]
    [InlineData(0.5, 0.4, 2, false)]
    [InlineData(0.5, 1, 3, true)]
    public void APackingFillsItsCubeAndKeepsItsGap(double smallest, double lowKappa, double highKappa, bool isTriaxial)
    {
        const double LeastGap = 0.02;
        var packing = new RandomPacking(count: 100) { A = (smallest, 1), Kappa = (lowKappa, highKappa), IsTriaxial = isTriaxial };
        Scene scene = packing.InCube(volumeFraction: 0.3, LeastGap);
        Vector3D[] axes = [.. scene.Surfaces.Select(body => body.SemiAxes)];
        double side = Math.Cbrt(axes.Sum(a => 4.18879 * a.X * a.Y * a.Z) / 0.3);
        double[] coordinates = [.. scene.Bodies.SelectMany(body => new[] { body.Center.X, body.Center.Y, body.Center.Z })];

        Assert.Equal(100, axes.Length);
        Assert.InRange(coordinates.Min(), 0, 0.02 * side);
        Assert.InRange(coordinates.Max(), 0.98 * side, side);
        Assert.All(axes, a => Assert.InRange(a.Z, smallest, 1));
        Assert.All(axes, a => Assert.Equal(isTriaxial, a.X != a.Y));
        Assert.Equal(smallest < 1 ? 100 : 1, axes.Distinct().Count());
        Assert.Equal([-1, 1, 2], scene.Charges.Distinct().Order());

        // So many close pairs come near the least gap, unless the test for overlaps turns good places away.
        Assert.InRange(NarrowestGap(scene), LeastGap, 1.5 * LeastGap);
    }

    [Fact]
    public void OnlyTheSeedDecidesThePacking()
    {
        static IEnumerable<object> Drawn(int seed) => new RandomPacking(20, seed) { Kappa = (1, 3) }.InCube(0.2, 1e-3).Bodies
            .Select(body => (object)(body.Center, body.Orientation.Z, body.Shape.Congruence, body.Charge));
        Assert.Equal(Drawn(5), Drawn(5));
        Assert.Empty(Drawn(5).Intersect(Drawn(6)));
    }

    [Fact]
    public void EachBodyOfALatticeStaysNearItsSite()
    {
        Scene scene = new RandomPacking(64) { Kappa = (1.5, 3) }.OnLattice(spacing: 2, jitter: 0.3, leastGap: 0.05);
        Vector3D[] offsets = [.. scene.Bodies.Select((body, k) => body.Center - 2 * new Vector3D(k % 4, k / 4 % 4, k / 16))];
        Assert.InRange(offsets.Max(d => Math.Max(Math.Abs(d.X), Math.Max(Math.Abs(d.Y), Math.Abs(d.Z)))), 0.28, 0.3);
        Assert.InRange(NarrowestGap(scene), 0.05, 0.3);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void BodiesThatJamAreRefused() =>
        Assert.Contains("finds no room", Assert.Throws<InvalidInputException>(() => new RandomPacking(9).InCube(9, 0.1)).Message);

    [Fact]
    [Trait("Category", "Slow")]
    public void TenThousandRodsPackDenselyAndPointEverywhere()
    {
        Scene scene = new RandomPacking(10_000) { Kappa = (3, 3) }.InCube(volumeFraction: 0.3, leastGap: 1e-3);

        // For directions without a preference, the square of a component has the mean 1/3 and the deviation 0.3.
        Assert.Equal(1 / 3.0, scene.Bodies.Average(body => Math.Pow(body.Orientation.Z.Z, 2)), tolerance: 4 * 0.3 / 100);
    }

    /// <summary>Looks at every pair, and so relies on no cells.</summary>
    private static double NarrowestGap(Scene scene) => (
        from j in Enumerable.Range(0, scene.Bodies.Count)
        from i in Enumerable.Range(0, j)
        where scene.LeastGap(i, j) < 1
        select Proximity.Exactly(scene.Bodies[i].Placed, scene.Bodies[j].Placed).Width).Min();
}
