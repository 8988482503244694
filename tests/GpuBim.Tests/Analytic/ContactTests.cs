using System.Text.Json;
using CsCheck;
using static GpuBim.Tests.Analytic.Agreement;

namespace GpuBim.Tests.Analytic;

public class ContactTests
{
    [Fact]
    public void TheDistanceMatchesTheReference()
    {
        JsonElement[] cases = [.. ReferenceCase.Read("contact")];
        Assert.Equal(7, cases.Length);
        Assert.All(cases, c =>
            AssertClose(ReferenceCase.Number(c, "contactDistance"), ReferenceCase.PairOf(c).Contact.Distance, 1e-14));
    }

    [Theory]
    [InlineData(4, 0.445, 45, 0.91101804439251)]
    [InlineData(0.25, 3.01, -135, 5.1100284612172)]
    [InlineData(4, 0.5, 180, 1.5)]
    [InlineData(4, 0.5, 1e-9, 1.5)]
    [InlineData(4, 0.5, 90, 0.75)]
    [InlineData(0.25, 0.5, 90 + 1e-9, 4.5)]
    [InlineData(1 + 1e-9, 0.5, 30, 1.5 - 0.25e-9)]
    [InlineData(1 - 1e-9, 0.5, 30, 1.5 + 0.25e-9)]
    public void TheDistanceHasItsKnownValues(double kappa, double radius, double psiDegrees, double distance) =>
        AssertClose(distance, SpheroidSphereContact.Find(new Spheroid(1, kappa), radius, psiDegrees).Distance, 2e-14);

    [Fact]
    public void BothSurfacesPassThroughThePointWithOneNormal() =>
        Gen.Select(Arbitrary.Shape, Arbitrary.Between(0.01, 5), Arbitrary.Between(-360, 360)).Check(300, sample =>
        {
            (Spheroid spheroid, double radius, double psi) = sample;
            (double distance, Vector3D point, Vector3D normal) = SpheroidSphereContact.Find(spheroid, radius, psi);
            Vector3D onUnitSphere = point.Over(spheroid.SemiAxes);
            Vector3D direction = new(double.SinPi(psi / 180), 0, double.CosPi(psi / 180));
            AssertClose(1, onUnitSphere.Length, 1e-14);
            AssertClose(onUnitSphere.Over(spheroid.SemiAxes).Unit(), normal, 1e-14);
            AssertClose(distance * direction, point + radius * normal, 1e-12);
        });
}
