using CsCheck;
using GpuBim.Analytic;
using GpuBim.Kernels.Lanes;
using GpuBim.StandIns;
using GpuBim.Tests.Solver;
using GpuBim.Validation;
using Xunit.Abstractions;

namespace GpuBim.Tests.Devices;

/// <summary>The lane of two floats, which takes the place of doubles on most cards.</summary>
public sealed class FloatPairTests(ITestOutputHelper output)
{
    /// <summary>The rounding that the solver allows for.</summary>
    private const double Rounding = 6e-14;

    private const string Seed = "0N0XIzNsQ0O2";

    private static readonly Gen<double> Numbers =
        Gen.Select(Gen.Double.Unit, Gen.Int[-30, 30], Gen.Bool, (x, power, sign) => Math.ScaleB(sign ? 1 + x : -1 - x, power));

    public static TheoryData<string> References =>
        [.. ReferenceCase.All("general", "oblique", "axial").Where(c => !(c.Separation < 1e-8)).Select(c => c.Name)];

    [Fact]
    public void ArithmeticKeepsFortyFourBits() => Gen.Select(Numbers, Numbers).Sample(
        (a, b) =>
        {
            double size = Math.Abs(a);
            AssertNear(a, Pair(a), size);
            AssertNear(a + b, Pair(a) + Pair(b), size + Math.Abs(b));
            AssertNear(a - b, Pair(a) - Pair(b), size + Math.Abs(b));
            AssertNear(a * b, Pair(a) * Pair(b), Math.Abs(a * b));
            AssertNear(a / b, Pair(a) / Pair(b), Math.Abs(a / b));
            AssertNear(Math.Max(a, b), FloatPair.Max(Pair(a), Pair(b)), size + Math.Abs(b));
            AssertNear(1 / Math.Sqrt(size), FloatPair.InverseSqrt(Pair(size)), 1 / Math.Sqrt(size));
            AssertNear(Math.Pow(size, -1.5), FloatPair.InverseSqrtCubed(Pair(size)), 3 * Math.Pow(size, -1.5));
        },
        seed: Seed,
        iter: 20_000,
        threads: 1);

    [Theory]
    [InlineData(1f, -1e-9f)]
    [InlineData(-4f, 1e-8f)]
    [InlineData(1f, 1e-9f)]
    [InlineData(3f, -1e-6f)]
    [InlineData(0f, 0f)]
    public void ALowPartOfEitherSignReachesTheDouble(float high, float low) =>
        Assert.Equal((double)high + low, Double(new(high, low)), tolerance: 3e-16 * Math.Abs(high));

    [Theory]
    [InlineData(1e-200, 0)]
    [InlineData(1e200, double.NaN)]
    [InlineData(double.NaN, double.NaN)]
    public void NumbersOutOfRangeBecomeZeroOrNaN(double value, double expected) => Assert.Equal(expected, Double(Pair(value)));

    /// <summary>Pairs of floats would overflow on the smaller and the larger scene, and lose the gap of the last.</summary>
    [Theory]
    [InlineData(1, 0.1, true)]
    [InlineData(1e-9, 0.1, false)]
    [InlineData(1e9, 0.1, false)]
    [InlineData(1, 1e-10, false)]
    public void OnlyAMeshWithinTheirRangeAndDigitsTakesThem(double size, double gap, bool expected)
    {
        using var device = new WatchedDevice { PosesAsSlowInDoubles = true };
        Scene scene = size == 1
            ? new SpheroidSpherePair(1, 1).At(gap, 1, 2)
            : new(new Conductor(new Sphere(size), charge: 1), new Conductor(new Sphere(size), new(0, 0, (2 + gap) * size)));
        Solve(scene, gap < 0.1 ? 1e-8 : 1e-3, device);
        Assert.Equal(expected, device.Launches.Exists(launch => launch.Kernel == "NearIntegrals in pairs"));
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void TheyKeepThePromiseAtANarrowGapOnTheCpuAccelerator() => AssertKeepThePromiseAtANarrowGap("ilgpu-cpu");

    [LinuxFact]
    [Trait("Category", "Slow")]
    public void TheyKeepThePromiseAtANarrowGapOnCuda()
    {
        using StandIn cuda = StandIn.Cuda();
        cuda.Run(static () => AssertKeepThePromiseAtANarrowGap("cuda"));
    }

    [PoclFact]
    [Trait("Category", "Slow")]
    public void TheyKeepThePromiseAtANarrowGapOnOpenCl()
    {
        using StandIn openCl = StandIn.OpenCl();
        openCl.Run(static () => AssertKeepThePromiseAtANarrowGap("opencl"));
    }

    /// <summary>A capsule on a torus has patches of every kind.</summary>
    [LinuxFact]
    [Trait("Category", "Slow")]
    public void TheyAgreeWithDoublesOnEveryChartOnCuda()
    {
        using StandIn cuda = StandIn.Cuda();
        cuda.Run(static () =>
        {
            var rod = new Conductor(new Capsule(0.5, 0.5), new(0.6, 0.8, 1.251), charge: -1);
            var scene = new Scene(new Conductor(new Torus(1, 0.5), charge: 1), rod);
            using var device = new MeteredDevice(Device.Open("cuda")) { PosesAsSlowInDoubles = true };
            Assert.InRange(Solve(scene, 1e-2, Promise.Cpu).DifferenceFrom(Solve(scene, 1e-2, device)).Tolerance, 0, 1e-4);
            Assert.True(device.LaunchesInFloatPairs > 0);
        });
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void TheirRoundingKeepsThePromiseWithInteriorCharges()
    {
        Scene scene = new RandomPacking(20) { Kappa = (1, 2) }.InCube(0.25, leastGap: 1e-3);
        using var device = new CoarseDevice();
        Assert.InRange(Solve(scene, 1e-6, Promise.Cpu).DifferenceFrom(Solve(scene, 1e-6, device)).Tolerance, 0, 1e-7);
        Assert.True(device.CoarseLaunches > 0);
    }

    /// <summary>Real pairs are too slow without a card for all the references, so here doubles are rounded as coarsely.</summary>
    [Theory]
    [MemberData(nameof(References))]
    [Trait("Category", "Slow")]
    public void TheirRoundingKeepsThePromise(string name)
    {
        const double Tolerance = 1e-6;
        ReferenceCase reference = ReferenceCase.Named(name);
        using var device = new CoarseDevice();
        Solution solution = Solve(reference.Scene, Tolerance, device);
        ErrorEstimate error = Promise.AssertKept(reference.Expected, solution, Tolerance, reference.Uncertainty);
        output.WriteLine($"{Promise.Describe(solution, error)} coarse launches {device.CoarseLaunches}");
    }

    private static void AssertKeepThePromiseAtANarrowGap(string name)
    {
        using var device = new MeteredDevice(Device.Open(name)) { PosesAsSlowInDoubles = true };
        Scene spheres = new SpheroidSpherePair(1, 0.5).At(name == "cuda" ? 1e-6 : 1e-3, 1, 2);
        Promise.AssertKept(ExactSpheres.Solve(spheres), Solve(spheres, 1e-6, device), 1e-6);
        Assert.True(device.LaunchesInFloatPairs > 0);
    }

    private static Solution Solve(Scene scene, double tolerance, Device device) =>
        BoundaryIntegralSolver.Solve(scene, new() { Device = device, Tolerance = tolerance, Precision = Precision.Mixed });

    private static FloatPair Pair(double value) => FloatPairBits.FromDouble(BitConverter.DoubleToInt64Bits(value));

    private static double Double(FloatPair pair) => BitConverter.Int64BitsToDouble(FloatPairBits.ToDouble(pair));

    private static void AssertNear(double expected, FloatPair actual, double scale) =>
        Assert.Equal(expected, Double(actual), tolerance: Rounding * scale);
}
