using GpuBim.Analytic;
using GpuBim.Tests.Analytic;
using GpuBim.Validation;

namespace GpuBim.Tests.Solver;

/// <summary>The ends of the ranges of shape, size and distance, against closed forms.</summary>
public sealed class RangeTests
{
    private static readonly double[] Tolerances = [1e-4, 1e-6, 1e-8];

    [Theory]
    [InlineData(0.05)]
    [InlineData(0.25)]
    [InlineData(1)]
    [InlineData(4)]
    [InlineData(20)]
    public void ALoneBodyHasItsClosedFormCapacitanceAndNoLoad(double kappa)
    {
        double focus = Math.Sqrt(Math.Abs(1 - 1 / (kappa * kappa)));
        double capacitance = kappa == 1 ? 1 : focus / (kappa > 1 ? Math.Acosh(kappa) : Math.Acos(kappa));
        var scene = new Scene(new Conductor(new Spheroid(1, kappa), new(3, -1, 2), Rotation.ZTo(new(1, 1, 1)), charge: 2));
        foreach (double tolerance in Tolerances)
        {
            Solution solution = Promise.Solve(scene, tolerance);
            Assert.True(solution.Converged);
            Agreement.AssertClose(capacitance, solution.CapacitanceMatrix[0, 0], 1e-13);
            Assert.Equal((default, default), (solution.Forces[0], solution.Torques[0]));
        }
    }

    [Theory]
    [InlineData(0.02, 1)]
    [InlineData(0.02, 0.01)]
    [InlineData(50, 1)]
    [InlineData(50, 0.01)]
    public void SpheresOfVeryDifferentSizesMatchTheSeries(double gamma, double separation)
    {
        Scene scene = new SpheroidSpherePair(1, gamma, 30).At(separation);
        foreach (double tolerance in Tolerances)
        {
            Assert.All(
                Electrostatics.SolveForCharges(
                    scene, [[1, 2], [1, 0], [0, 1]], Method.Bim, new() { Tolerance = tolerance, Device = Promise.Cpu }),
                solution => Promise.AssertKept(ExactSpheres.Solve(solution.Scene), solution, tolerance));
        }
    }

    /// <summary>With both bodies charged, the second reflection is itself good to nine digits there.</summary>
    [Theory]
    [InlineData(4, 0.45, 45)]
    [InlineData(0.25, 3, 45)]
    [InlineData(20, 0.02, 10)]
    [InlineData(1.01, 1, 80)]
    public void AtSeparationOneThousandForceAndTorqueHaveSixDigits(double kappa, double gamma, double psi)
    {
        Scene scene = new SpheroidSpherePair(kappa, gamma, psi).At(1000, 1, 2);
        Solution expected = Reflections.Solve(scene, Method.Reflection2);
        foreach (Solution solution in Tolerances.Select(tolerance => Promise.Solve(scene, tolerance)))
        {
            Agreement.AssertClose(expected.Forces[1], solution.Forces[1], 1e-6);
            Agreement.AssertClose(expected.Torques[0], solution.Torques[0], 1e-6);
        }
    }

    [Theory]
    [InlineData(1e-30)]
    [InlineData(1e30)]
    public void TheUnitOfLengthDoesNotMatter(double unit)
    {
        ReferenceCase reference = ReferenceCase.Named("kappa 4, gamma 0.449, psi 45, s 1e-1");
        Conductor sphere = reference.Scene.Bodies[1];
        Solution solution = Promise.Solve(
            new(
                new Conductor(new Spheroid(unit, 4), charge: 1),
                new Conductor(new Sphere(unit * sphere.Shape.OuterRadius), unit * sphere.Center, charge: 2)),
            1e-6);
        Agreement.AssertClose(reference.Expected.PotentialMatrix[0, 1], unit * solution.PotentialMatrix[0, 1], 1e-6);
        Agreement.AssertClose(reference.Expected.Forces[0], unit * unit * solution.Forces[0], 1e-4);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    [InlineData(8)]
    [InlineData(13)]
    [InlineData(21)]
    [InlineData(29)]
    public void RandomPairsKeepThePromise(int index)
    {
        PromiseCheck check = RandomPairs.Check(seed: 1, index, Promise.Cpu);
        Promise.AssertKept(check.Tighter, check.Solution, check.Tolerance);
        Assert.True(check.Kept && check.Tighter.Unknowns > check.Solution.Unknowns);
        Assert.False((check with { Tolerance = check.Error.Tolerance / 2 }).Kept);
    }
}
