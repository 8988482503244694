using GpuBim.Analytic;

namespace GpuBim.Tests.Analytic;

public class ReflectionEstimateTests
{
    [Theory]
    [InlineData(Method.Reflection1)]
    [InlineData(Method.Reflection2)]
    public void EachResultHasEitherAnHonestEstimateOrAWarning(Method method)
    {
        int estimated = 0;
        foreach (ReferenceCase c in ReferenceCase.All("axial", "oblique").Where(c => c.Separation >= 1e-4))
        {
            Solution solution = Reflections.Solve(c.Scene, method);
            if (solution.ErrorEstimate is not ErrorEstimate estimate)
            {
                Assert.Contains("are too close for a reflection", Assert.Single(solution.Warnings));
                continue;
            }

            estimated++;
            ErrorEstimate error = solution.DifferenceFrom(c.Expected);
            Assert.Empty(solution.Warnings);
            Assert.InRange(error.PotentialMatrix / estimate.PotentialMatrix, 0.9, c.Separation >= 4 ? 1.1 : 1.5);
            Assert.InRange(error.Forces / estimate.Forces, 0.2, 1.5);
        }

        Assert.Equal(9, estimated);
    }

    /// <summary>
    /// The force between them, 6 d²/R⁴ for dipoles d in line, is in neither reflection and is by far the largest.
    /// </summary>
    [Fact]
    public void TwoNeutralBodiesPolarizedFromAfarAreKnownToBeWrong()
    {
        Conductor SphereAt(double z, double charge) => new(new Sphere(1), z * Vector3D.UnitZ, charge: charge);
        var scene = new Scene(SphereAt(0, 0), SphereAt(4, 0), SphereAt(1e4, 1));
        Assert.Equal(1, Reflections.Solve(scene, Method.Reflection2).ErrorEstimate!.Value.Forces);
    }

    [Fact]
    public void AveragesThatDoNotConvergeAreFlagged()
    {
        var needle = new Spheroid(1, 1e8);
        Solution solution = Reflections.Solve(
            new Scene(
                new Conductor(needle, charge: 1), new Conductor(needle, new(0, 1e-7, 0.3), Rotation.ZTo(Vector3D.UnitX), 1)),
            Method.Reflection1);
        Assert.False(solution.Converged);
        Assert.Null(solution.ErrorEstimate);
        Assert.Contains(solution.Warnings, warning => warning.Contains("did not converge", StringComparison.Ordinal));
    }
}
