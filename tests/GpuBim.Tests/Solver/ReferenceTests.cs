using Xunit.Abstractions;

namespace GpuBim.Tests.Solver;

/// <summary>The reference cases at gaps of 0.01 and more.</summary>
public sealed class ReferenceTests(ITestOutputHelper output)
{
    public static TheoryData<string, double> Cases
    {
        get
        {
            var cases = new TheoryData<string, double>();
            foreach (ReferenceCase item in ReferenceCase.All("general", "oblique", "axial").Where(c => !(c.Separation < 0.01)))
            {
                Array.ForEach([1e-4, 1e-6, 1e-8], tolerance => cases.Add(item.Name, tolerance));
            }

            return cases;
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void KeepsThePromise(string name, double tolerance)
    {
        ReferenceCase reference = ReferenceCase.Named(name);
        Solution solution = Promise.Solve(reference.Scene, tolerance);
        output.WriteLine(
            Promise.Describe(solution, Promise.AssertKept(reference.Expected, solution, tolerance, reference.Uncertainty)));
    }
}
