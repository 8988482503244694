using GpuBim.Analytic;
using Xunit.Abstractions;

namespace GpuBim.Tests.Solver;

public sealed class AxialTests(ITestOutputHelper output)
{
    public static TheoryData<string> Cases => [.. ReferenceCase.All("axial").Select(c => c.Name)];

    [Theory]
    [MemberData(nameof(Cases))]
    public void KeepsThePromiseAtTenDigits(string name)
    {
        ReferenceCase reference = ReferenceCase.Named(name);
        Solution solution = Promise.Solve(reference.Scene, 1e-10, Method.Axial);
        output.WriteLine(
            Promise.Describe(solution, Promise.AssertKept(reference.Expected, solution, 1e-10, reference.Uncertainty)));
    }

    [Theory]
    [InlineData(1, 0, 1, 2)]
    [InlineData(0.5, 180, 1, -1)]
    [InlineData(20, 0, 0, 1)]
    [InlineData(0.02, 70, 1, 1)]
    public void TwoSpheresAtTheNarrowestGapMatchTheSeries(double gamma, double psi, double q1, double q2)
    {
        Scene scene = new SpheroidSpherePair(1, gamma, psi).At(1e-12, q1, q2);
        Solution solution = Promise.Solve(scene, 1e-9, Method.Axial);
        output.WriteLine(Promise.Describe(solution, Promise.AssertKept(ExactSpheres.Solve(scene), solution, 1e-9)));
    }

    [Theory]
    [InlineData(20, 0.05, 1e-3)]
    [InlineData(0.05, 0.3, 1e-2)]
    public void ExtremeShapesAgreeWithThreeDimensions(double kappa, double gamma, double separation)
    {
        Scene scene = new SpheroidSpherePair(kappa, gamma).At(separation, 1, -2);
        Promise.AssertKept(Promise.Solve(scene, 1e-11, Method.Axial), Promise.Solve(scene, 1e-6), 1e-6);
    }

    [Fact]
    public void ANeutralBodyFarAwayKeepsTheDigitsOfItsForce()
    {
        Scene scene = new SpheroidSpherePair(1, 0.5).At(1e3, 1, 0);
        Promise.AssertKept(ExactSpheres.Solve(scene), Promise.Solve(scene, 1e-10, Method.Axial), 1e-10);
    }
}
