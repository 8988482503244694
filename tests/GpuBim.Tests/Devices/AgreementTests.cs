using GpuBim.Devices;
using GpuBim.Kernels.Operators;
using GpuBim.StandIns;
using GpuBim.Validation;
using Xunit.Abstractions;

namespace GpuBim.Tests.Devices;

/// <summary>Whole solves on every device, against <c>cpu</c>.</summary>
public sealed class AgreementTests(ITestOutputHelper output)
{
    private const double Agreement = 1e-11;

    /// <summary>
    /// Between them these run every kernel: near contact in both forms, far apart, three bodies, edges, a tube, a second
    /// step, interior charges, and on the axis.
    /// </summary>
    private static readonly (string Name, Scene Scene, Method Method, double Tolerance, bool CrossCheck)[] Jobs =
    [
        ("oblique", new SpheroidSpherePair(4, 0.45, 45).At(0.01, 1, 2), Method.Bim, 1e-4, true),
        ("far", new SpheroidSpherePair(0.25, 3, 30).At(100, 1, -2), Method.Bim, 1e-6, false),
        ("three bodies", ReferenceCase.Named("three bodies, one neutral").Scene, Method.Bim, 1e-4, false),
        (
            "edges",
            new(new Conductor(new Cylinder(1, 1), charge: 1), new Conductor(new Sphere(1), new(2.5, 0, 1)))
            {
                Probes = [new(0, 0, 0.6)],
            },
            Method.Bim,
            1e-2,
            false),
        (
            "tube",
            new(new Conductor(new Torus(1, 0.5), charge: 1), new Conductor(new Sphere(0.5), new(0.6, 0.8, 1.005))),
            Method.Bim,
            1e-2,
            false),
        (
            "second step",
            new(new Conductor(new Torus(1, 0.3), potential: 1), new Conductor(new Sphere(0.01), new(1, 1, 2))),
            Method.Bim,
            1e-2,
            false),
        ("suspension", new RandomPacking(5) { Kappa = (1, 2) }.InCube(0.05, leastGap: 0.2), Method.Bim, 1e-2, false),
        ("axial", new SpheroidSpherePair(4, 0.45).At(1e-4, 1, 2), Method.Axial, 1e-8, false),
    ];

    private static readonly Lazy<Solution[]> OnCpu = new(() => Solve(Device.Open("cpu")));

    [Theory]
    [InlineData(128)]
    [InlineData(256)]
    public void NarrowerVectorsAgree(int bits) => AssertAgrees(Solve(new VectorCpuDevice(threads: 2, bits)));

    [Fact]
    [Trait("Category", "Slow")]
    public void TheCpuAcceleratorAgreesWithLaunchesCutShort()
    {
        var device = (AcceleratorDevice)Device.Open("ilgpu-cpu");
        device.PairsPerLaunch = 1e6;
        AssertAgrees(Solve(device));
    }

    [LinuxFact]
    [Trait("Category", "Slow")]
    public void CudaAgreesOnTheStandIn()
    {
        using StandIn cuda = StandIn.Cuda();
        output.WriteLine(cuda.Run(static () => AssertEveryKernelAgrees("cuda")));
    }

    [PoclFact]
    [Trait("Category", "Slow")]
    public void OpenClAgreesOnPocl()
    {
        using StandIn openCl = StandIn.OpenCl();
        output.WriteLine(openCl.Run(static () => AssertEveryKernelAgrees("opencl")));
    }

    [GpuFact]
    public void EveryGpuAgreesAndRepeatsItsBits()
    {
        foreach (string name in GpuFactAttribute.Names)
        {
            Solution[] first = Solve(Device.Open(name, threads: 1));
            AssertAgrees(first);
            AssertSameBits(first, Solve(Device.Open(name, threads: 3)));
            using Device gpu = Device.Open(name);
            FastSumTests.AssertAgreesWithTheProcessor(gpu);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public void ThreadsDoNotChangeABit(int threads) => AssertSameBits(OnCpu.Value, Solve(Device.Open("cpu", threads)));

    [Fact]
    public void SolvesThatShareADeviceDoNotChangeABit()
    {
        using Device device = Device.Open("cpu");
        AssertSameBits(
            OnCpu.Value, [.. Enumerable.Range(0, Jobs.Length).AsParallel().AsOrdered().Select(job => Solve(device, job))]);
    }

    private static Solution Solve(Device device, int job) => Electrostatics.Solve(
        Jobs[job].Scene,
        Jobs[job].Method,
        new()
        {
            Device = device,
            Tolerance = Jobs[job].Tolerance,
            CrossCheck = Jobs[job].CrossCheck,
            Precision = Precision.Double,
        });

    private static Solution[] Solve(Device device)
    {
        using (device)
        {
            return [.. Jobs.Select((_, job) => Solve(device, job))];
        }
    }

    private static void AssertSameBits(Solution[] expected, Solution[] actual) => Assert.All(expected.Zip(actual), pair =>
    {
        Assert.Equal(default, pair.First.DifferenceFrom(pair.Second));
        Assert.Equal(pair.First.ErrorEstimate, pair.Second.ErrorEstimate);
        Assert.Equal(pair.First.SurfaceCharge, pair.Second.SurfaceCharge);
    });

    private static void AssertEveryKernelAgrees(string name)
    {
        var device = (AcceleratorDevice)Device.Open(name);

        // Without the pool each buffer is freshly poisoned, and its bounds are exact.
        device.MaxIdleBytes = 0;
        FastSumTests.AssertAgreesWithTheProcessor(device);
        AssertAgrees(Solve(device), Console.WriteLine);

        // FloatPairTests runs the kernels in pairs of floats.
        static string Family(Type kernel) => kernel.Name;
        Assert.Equal(["InFloatPairs`1"], KernelCompiler.Kernels.Select(Family).Except(device.Kernels.Select(Family)));
        Assert.Contains(typeof(Matvec<SourceNormal, TwoColumns>), device.Kernels);
        Assert.Equal(0, StandIn.ReadOwnLedger().LiveContexts);
    }

    private void AssertAgrees(Solution[] solutions) => AssertAgrees(solutions, output.WriteLine);

    private static void AssertAgrees(Solution[] solutions, Action<string> print)
    {
        foreach ((int job, Solution solution) in solutions.Index())
        {
            ErrorEstimate difference = OnCpu.Value[job].DifferenceFrom(solution);
            print($"{solution.Device}, {Jobs[job].Name}: {difference}");
            Assert.True(solution.Converged);
            Assert.InRange(difference.PotentialMatrix, 0, Agreement);
            Assert.InRange(difference.Forces, 0, Agreement);
        }
    }
}
