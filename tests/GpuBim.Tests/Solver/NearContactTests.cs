using Xunit.Abstractions;

namespace GpuBim.Tests.Solver;

/// <summary>The reference cases at narrower gaps, in three dimensions.</summary>
public sealed class NearContactTests(ITestOutputHelper output)
{
    public static TheoryData<string> Cases =>
        [.. ReferenceCase.All("oblique", "axial").Where(c => c.Separation is < 0.01 and >= 1e-8).Select(c => c.Name)];

    [Theory]
    [MemberData(nameof(Cases))]
    public void KeepsThePromiseInEightyIterationsAndFourGibibytes(string name)
    {
        ReferenceCase reference = ReferenceCase.Named(name);
        double tolerance = reference.Separation < 1e-6 ? 1e-6 : 1e-8;
        Solution solution = BoundaryIntegralSolver.Solve(
            reference.Scene, new() { Tolerance = tolerance, Device = Promise.Cpu, MemoryLimit = 4L << 30 });
        output.WriteLine(
            Promise.Describe(solution, Promise.AssertKept(reference.Expected, solution, tolerance, reference.Uncertainty)));
        Assert.InRange(solution.Iterations, 1, 80);
    }
}
