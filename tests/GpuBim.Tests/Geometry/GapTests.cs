using CsCheck;
using GpuBim.Geometry;
using GpuBim.Tests.Analytic;

namespace GpuBim.Tests.Geometry;

public sealed class GapTests
{
    private static readonly Gen<PlacedEllipsoid> Bodies = Gen.Select(
        Arbitrary.Between(-4, 1).Select(Math.Exp).Array[3],
        Arbitrary.Turn,
        (a, turn) => new PlacedEllipsoid(new(a[0], a[1], a[2]), default, turn));

    /// <summary>Two bodies are placed so that their points with a chosen normal are a chosen distance apart along it.</summary>
    [Fact]
    public void FindsTheGapOrTheDepthThatWasBuilt() =>
        Gen.Select(Bodies, Bodies, Arbitrary.Direction, Arbitrary.Between(-22, 3), Gen.Bool).Check(400, drawn =>
        {
            (PlacedEllipsoid first, PlacedEllipsoid second, Vector3D normal, double log, bool apart) = drawn;
            double width = apart ? Math.Exp(log) : -Math.Exp(Math.Min(log, -13));
            Vector3D Support(PlacedEllipsoid body) => body.Map(body.Transpose(normal).Unit());
            Gap gap = Gap.Between(first, second with { Center = Support(first) + Support(second) + width * normal });
            Assert.Equal(width, gap.Width, 1e-14 * (1 + width));
            Agreement.AssertClose(normal, gap.Normal, 1e-9);
        });

    [Theory]
    [InlineData(0.5, "overlap by a depth of 0.75")]
    [InlineData(0, "overlap by a depth of 1.25")]
    [InlineData(1.25, "touch")]
    public void BodiesThatMeetAreRefusedByName(double distance, string expected)
    {
        Conductor[] bodies = [new(new Spheroid(1, 4), name: "rod"), new(new Sphere(1), new(distance, 0, 0))];
        Assert.Contains(
            $"body 1 (\"rod\") and body 2 {expected}", Assert.Throws<InvalidInputException>(() => new Scene(bodies)).Message);
    }

    /// <summary>
    /// A pair's gap is s cos θ to first order, with θ between the normal and the line of centres, however small s is.
    /// </summary>
    [Fact]
    public void APairKeepsTheDigitsOfItsGap()
    {
        var pair = new SpheroidSpherePair(4, 0.45, 45);
        Agreement.AssertClose(1e-14 * pair.Contact.Normal.Dot(pair.Direction), pair.At(1e-14).GapBetween(0, 1).Width, 1e-12);
        Agreement.AssertClose(1e-40 * pair.Contact.Normal.Dot(pair.Direction), pair.At(1e-40).GapBetween(0, 1).Width, 1e-12);
        Agreement.AssertClose(new Scene(pair.At(0.3).Bodies).GapBetween(0, 1).Width, pair.At(0.3).GapBetween(0, 1).Width, 1e-13);
    }

    [Theory]
    [InlineData(0, 0, 2)]
    [InlineData(90, 0, 2)]
    [InlineData(45, 0, 1)]
    [InlineData(45, 1e-12, 0)]
    public void MirrorPlanesAreFoundOnlyWhereTheyAreExact(double psi, double tilt, int planes)
    {
        Scene scene = new SpheroidSpherePair(4, 1, psi).At(1);
        PlacedEllipsoid second =
            scene.Bodies[1].Surface with { Shape = new Spheroid(1, 2), Orientation = Rotation.ZTo(new(0, tilt, 1)) };
        Assert.Equal(planes, Mirrors.Of([scene.Bodies[0].Surface, second]).Normals.Count);
    }
}
