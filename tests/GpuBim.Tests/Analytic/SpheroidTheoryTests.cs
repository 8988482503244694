using CsCheck;
using GpuBim.Analytic;
using static GpuBim.Tests.Analytic.Agreement;

namespace GpuBim.Tests.Analytic;

public class SpheroidTheoryTests
{
    [Theory]
    [InlineData(1, 1, 1, 1, 1)]
    [InlineData(4, 0.46923933428708861, 0.27627761708331142, 0.045064885420331105, 0.44879622673249331)]
    [InlineData(0.25, 2.9382718483592939, 7.5796175104294035, 35.992442215881977, 3.0109058969858125)]
    public void ConstantsMatchTheEllipsoidIntegrals(
        double kappa, double capacitance, double axial, double transverse, double gamma)
    {
        var spheroid = new Spheroid(2, kappa);
        Polarizability alpha = SpheroidTheory.Polarizability(spheroid);
        AssertClose(2 * capacitance, SpheroidTheory.Capacitance(spheroid), 2e-15);
        AssertClose(8 * axial, alpha.Axial, 2e-15);
        AssertClose(8 * transverse, alpha.Transverse, 2e-15);
        AssertClose(8 * (axial - transverse), alpha.Anisotropy, 2e-15);
        AssertClose(2 * gamma, SpheroidTheory.EqualAreaRadius(spheroid), 2e-15);
    }

    [Fact]
    public void ThinBodiesReachTheDiscAndTheNeedle()
    {
        (Spheroid disc, Spheroid needle) = (new(1e-20, 1e-20), new(1, 1e20));
        AssertClose(2 / Math.PI, SpheroidTheory.Capacitance(disc), 1e-15);
        AssertClose(4 / (3 * Math.PI), SpheroidTheory.Polarizability(disc).Transverse, 1e-15);
        AssertClose(Math.Sqrt(0.5), SpheroidTheory.EqualAreaRadius(disc), 1e-15);
        AssertClose(1 / Math.Log(2e20), SpheroidTheory.Capacitance(needle), 1e-15);
        AssertClose(1 / (3 * (Math.Log(2e20) - 1)), SpheroidTheory.Polarizability(needle).Axial, 1e-15);
    }

    /// <summary>In powers of t = 1 − 1/κ², from the depolarisation factor 1/3 − 2t/15 − 2t²/35.</summary>
    [Theory]
    [InlineData(1 + 1e-9)]
    [InlineData(1 - 1e-9)]
    public void ANearSphereKeepsItsDigits(double kappa)
    {
        var spheroid = new Spheroid(1, kappa);
        double t = (kappa - 1) * (kappa + 1) / (kappa * kappa);
        AssertClose(1 - t / 3, SpheroidTheory.Capacitance(spheroid), 1e-15);
        AssertClose(1 - t / 3, SpheroidTheory.EqualAreaRadius(spheroid), 1e-15);
        AssertClose(1 - 0.6 * t, SpheroidTheory.Polarizability(spheroid).Axial, 1e-15);
        AssertClose(0.6 * t * (1 - 13 * t / 35), SpheroidTheory.Polarizability(spheroid).Anisotropy, 1e-14);
    }

    [Fact]
    public void TheSurfaceIsAnEquipotentialThatCarriesTheKnownCharge() =>
        Gen.Select(Arbitrary.Body, Arbitrary.Direction, Arbitrary.Direction).Check(200, sample =>
        {
            (Particle body, Vector3D u, Vector3D applied) = sample;
            (double z, Vector3D radial) = body.Split(u);
            Vector3D point = body.Center + body.A * z * body.Axis + body.B * radial;
            Vector3D normal = z / body.A * body.Axis + radial / body.B;

            FieldValue surface = SpheroidTheory.FieldAt(body, point, applied);
            FieldValue inside = SpheroidTheory.FieldAt(body, body.Center, applied);
            AssertClose(inside.Potential, surface.Potential, 1e-12, scale: 1);
            AssertClose(default, surface.Field.Cross(normal.Unit()), 1e-11, surface.Field.Length + 1);
            Assert.Equal(default, inside.Field);

            // A lone ellipsoid has σ = Q h/(4π a b²), where h is the distance of the tangent plane from the centre.
            Vector3D expected = body.Charge / (body.A * body.B * body.B) * normal / normal.LengthSquared;
            AssertClose(expected, SpheroidTheory.FieldAt(body, point).Field, 1e-11);
        });

    [Fact]
    public void TheFieldIsMinusTheGradientOfThePotential() =>
        Gen.Select(Arbitrary.Body, Arbitrary.Direction, Arbitrary.Direction, Arbitrary.Direction).Check(200, sample =>
        {
            (Particle body, Vector3D direction, Vector3D applied, Vector3D along) = sample;
            Vector3D point = body.Center + 1.3 * direction;
            double slope = Slope(step => SpheroidTheory.FieldAt(body, point + step * along, applied).Potential, 2e-4);
            AssertClose(-slope, SpheroidTheory.FieldAt(body, point, applied).Field.Dot(along), 1e-10, scale: 1);
        });

    [Fact]
    public void BadInputIsRefused()
    {
        var body = new Particle(new Sphere(1));
        Assert.Throws<InvalidInputException>(() => body with { Axis = default });
        Assert.Throws<InvalidInputException>(() => body with { Center = new(0, double.NaN, 0) });
        Assert.Throws<InvalidInputException>(() => body with { Charge = double.PositiveInfinity });
        Assert.Throws<InvalidInputException>(() => SpheroidTheory.FieldAt(body, new(double.NaN, 0, 0)));
        Assert.Throws<InvalidInputException>(() => SpheroidTheory.FieldAt(default, Vector3D.UnitX));
    }
}
