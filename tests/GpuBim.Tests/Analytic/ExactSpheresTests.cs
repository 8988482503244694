using GpuBim.Analytic;
using static GpuBim.Tests.Analytic.Agreement;

namespace GpuBim.Tests.Analytic;

public class ExactSpheresTests
{
    [Fact]
    public void TheAxialReferenceIsMatched()
    {
        ReferenceCase[] cases = [.. ReferenceCase.All("axial").Where(c => ExactSpheres.WhyNot(c.Scene) is null)];
        Assert.Equal(18, cases.Length);
        Assert.All(cases, c => AssertClose(c.Expected, ExactSpheres.Solve(c.Scene), 1e-15));
    }

    /// <summary>
    /// Small and neutral spheres, the contact charge ratio and extreme gaps. The values come from 130-digit arithmetic, by the
    /// direct sum or its expansion in digamma functions and Bernoulli polynomials; the last is the dipole law −2r³/d⁵.
    /// </summary>
    [Theory]
    [InlineData(1e-4, 1e-12, 1, 0, -0.0010133066357906214, -0.006585467857258827)]
    [InlineData(1e-4, 1e-12, 1, 1.6447253368793218e-8, -0.0010133066357906214, 1.3680894554821077e-8)]
    [InlineData(1e-4, 1e-5, 0, 1, -0.00021548032249014157, -47027505.32212278)]
    [InlineData(1e-4, 25, 1, 0, -3.846139623105407e-6, -1.6832743437710408e-19)]
    [InlineData(1e-4, 1e6, 1, 0, -9.999989999010003e-11, -1.9999899990300062e-42)]
    [InlineData(1e4, 1e-9, 0, 1, -11.284243755651115, -5.310380633147473e-10)]
    [InlineData(1e4, 0.01, 1, 60800425.30975936, -3.2378584147892195, 0.5079306588974289)]
    [InlineData(1e4, 3e5, 0, 1, -0.03225796381837493, -6.985773843865902e-28)]
    [InlineData(0.5, 1e-12, 1, 0.29004755622317974, -4.72999788960554, 0.08170290728735768)]
    [InlineData(0.5, 1e-30, 1, 2, -11.637753168586045, -1.0463160303125046e27)]
    [InlineData(0.5, 0.004, 1, -1, -1.0466854711485507, -13.446370905466567)]
    [InlineData(0.5, 1e6, 1, 2, -4.99999250001375e-7, 1.9999940000135e-12)]
    [InlineData(1, 1e30, 1, 0, -1e-30, -2e-150)]
    public void NoDigitIsLostWhereTheSeriesCancels(double gamma, double gap, double q1, double q2, double c12, double force)
    {
        Solution solution = ExactSpheres.Solve(new SpheroidSpherePair(1, gamma).At(gap, q1, q2));
        AssertClose(c12, solution.CapacitanceMatrix[0, 1], 4e-16);
        AssertClose(force * Vector3D.UnitZ, solution.Forces[1], 4e-16);
        Assert.InRange(solution.ErrorEstimate!.Value.Forces, 1e-16, 5e-15);
    }

    [Fact]
    public void TouchingEqualSpheresRepelWithKelvinsForce()
    {
        Solution solution = ExactSpheres.Solve(new SpheroidSpherePair(1, 1).At(1e-25));
        double potential = 1 / Math.Log(2);
        AssertClose(potential, solution.Potentials[0], 1e-15);
        AssertClose(potential * potential * (Math.Log(2) - 0.25) / 6, solution.Forces[1].Z, 1e-15);
    }

    [Fact]
    public void TheCapacitancesMatchLeknersSeries()
    {
        double[] expected = [4.81407556378304, -3.9624695254102, 4.20947577571731];
        Solution solution = ExactSpheres.Solve(new SpheroidSpherePair(1, 0.5).At(1e-10));
        AssertClose(new SymmetricMatrix(2, (i, j) => expected[i + j]), solution.CapacitanceMatrix, 1e-14);
    }

    /// <summary>Turned, scaled and moved, the spheres hold their gap only to the rounding of their centres.</summary>
    [Fact]
    public void TheEstimateCoversTheRoundingOfTheCenters()
    {
        Vector3D origin = new(3, -1, 2), direction = new Vector3D(1, 2, 3).Unit();
        Assert.All(ReferenceCase.All("axial").Where(c => ExactSpheres.WhyNot(c.Scene) is null), c =>
        {
            var scene = new Scene(c.Scene.Bodies.Select(body => new Conductor(
                new Sphere(8 * body.Shape.OuterRadius), origin + 8 * body.Center.Z * direction, charge: body.Charge)));
            Vector3D[] forces = [.. c.Expected.Forces.Select(force => force.Z / 64 * direction)];
            var phi = new SymmetricMatrix(2, (i, j) => c.Expected.PotentialMatrix[i, j] / 8);
            var expected = new Solution(scene, Method.Exact, phi, forces, [default, default]);

            Solution solution = ExactSpheres.Solve(scene);
            (ErrorEstimate error, ErrorEstimate estimate) = (solution.DifferenceFrom(expected), solution.ErrorEstimate!.Value);
            Assert.InRange(estimate.PotentialMatrix, error.PotentialMatrix / 3, 1e-15 + 1e-16 / c.Separation!.Value);
            Assert.InRange(estimate.Forces, error.Forces / 3, 2e-15 + 3e-15 / c.Separation.Value);
        });
    }

    [Fact]
    public void OnlyTwoSpheresAreAccepted()
    {
        Conductor sphere = new(new Sphere(1)), round = new(new Ellipsoid(2, 2, 2), new(5, 0, 0));
        Scene almost = new SpheroidSpherePair(1 + 1e-15, 1).At(1);
        Assert.Null(ExactSpheres.WhyNot(new Scene(sphere, round)));
        Assert.All(
            [almost, new Scene(sphere), new Scene(sphere, round, new Conductor(new Sphere(1), new(0, 5, 0)))],
            scene => Assert.Equal("it needs exactly two spheres", ExactSpheres.WhyNot(scene)));
        Assert.Throws<InvalidInputException>(() => ExactSpheres.Solve(almost));
    }
}
