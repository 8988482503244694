using CsCheck;
using GpuBim.Analytic;
using static GpuBim.Tests.Analytic.Agreement;

namespace GpuBim.Tests.Analytic;

public class FaxenLawsTests
{
    [Fact]
    public void AGroundedSphereTakesKelvinsImageCharge()
    {
        var sphere = new Particle(new Sphere(0.5), center: new(1, 2, 2), charge: 7);
        AssertClose(-0.5 / 3, FaxenLaws.Charge(sphere, potential: 0, point => 1 / point.Length), 1e-15);
        AssertClose(14 + 1.0 / 3, FaxenLaws.Potential(sphere, point => 1 / point.Length), 1e-15);
    }

    /// <summary>Green's reciprocity: a point charge's effect on the body is the body's potential at that point.</summary>
    [Fact]
    public void APointChargeObeysReciprocity() =>
        Gen.Select(Arbitrary.Body, Arbitrary.Direction, Arbitrary.Direction).Check(100, sample =>
        {
            (Particle body, Vector3D direction, Vector3D along) = sample;
            Vector3D source = body.Center + 1.1 * direction;
            Particle neutral = body with { Charge = 0 };
            double potential = FaxenLaws.Potential(neutral, point => 1 / (point - source).Length);
            AssertClose(SpheroidTheory.FieldAt(body with { Charge = 1 }, source).Potential, potential, 1e-13);

            Vector3D dipole = FaxenLaws.Dipole(body, point => (point - source) / Math.Pow((point - source).Length, 3));
            double scattered = SpheroidTheory.FieldAt(neutral, source, along).Potential + along.Dot(source);
            AssertClose(-scattered, dipole.Dot(along), 1e-13, scale: 1);
        });

    /// <summary>The harmonic z² − ρ²/2 has the mean (a² − b²)/3 over the lone charge, and (a² − b²)/5 over the volume.</summary>
    [Theory]
    [InlineData(4, 0.46923933428708861, 0.27627761708331142)]
    [InlineData(0.25, 2.9382718483592939, 7.5796175104294035)]
    public void PolynomialAmbientsGiveTheMomentsOfTheBody(double kappa, double capacitance, double axial)
    {
        var body = new Particle(new Spheroid(1, kappa));
        double s = 1 - 1 / (kappa * kappa);
        static double Zonal(Vector3D x) => x.Z * x.Z - (x.X * x.X + x.Y * x.Y) / 2;
        AssertClose(capacitance * (2 - s / 3), FaxenLaws.Charge(body, 2, Zonal), 1e-14);
        AssertClose(axial * s / 5 * Vector3D.UnitZ, FaxenLaws.Dipole(body, x => new(-x.X * x.Z, -x.Y * x.Z, Zonal(x))), 1e-14);
    }

    [Fact]
    public void AnAmbientThatIsOnlyRoundingNoiseOnTheFocalSetConverges()
    {
        var rod = new Particle(new Spheroid(1, 4), center: new(0.1, 0.2, 0.3), axis: new(1, 2, 3));
        AssertClose(0, FaxenLaws.Potential(rod, point => point.Dot(new(0.7, 0.1, -0.3))), 1e-15, scale: 1);
    }

    [Fact]
    public void AHarmonicOfTheRulesOwnOrderIsNotAliased()
    {
        static double Sectoral(Vector3D x) => System.Numerics.Complex.Pow(new(x.X, x.Y), 64).Real;
        AssertClose(0, FaxenLaws.Potential(new Particle(new Spheroid(0.1, 0.1)), Sectoral), 1e-14, scale: 1);
    }

    [Fact]
    public void ASingularOrUndefinedAmbientIsRefused()
    {
        var rod = new Particle(new Spheroid(1, 4));
        Assert.Contains("did not converge", Assert.Throws<InvalidInputException>(
            () => FaxenLaws.Potential(rod, point => 1 / (point - 0.3 * Vector3D.UnitZ).Length)).Message);
        Assert.Throws<InvalidInputException>(() => FaxenLaws.Dipole(rod, _ => new(double.NaN, 0, 0)));
    }
}
