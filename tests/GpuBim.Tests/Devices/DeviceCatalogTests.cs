using GpuBim.Devices;

namespace GpuBim.Tests.Devices;

/// <summary>The choice of a device, on made-up machines.</summary>
public sealed class DeviceCatalogTests
{
    private static readonly DriverDevice Cuda = Made("cuda:0");
    private static readonly DriverDevice OpenClGpu = Made("opencl:1");
    private static readonly DriverDevice OpenClCpu = Made("opencl:0", isGpu: false);
    private static readonly DriverDevice NoDoubles = Made("opencl:2", problem: "has no double precision");

    [Fact]
    public void AutoPrefersCudaThenAnOpenClGpuThenTheProcessor()
    {
        Assert.Equal("cuda:0", Open("auto", Cuda, OpenClCpu, OpenClGpu).Info.Name);
        Assert.Equal("opencl:1", Open("auto", OpenClCpu, NoDoubles, OpenClGpu).Info.Name);
        Assert.Equal(("cpu", "no CUDA or OpenCL GPU was found"), Outcome(Open("auto", OpenClCpu)));
    }

    [Fact]
    public void AutoSaysWhyItPassedOverAGpu()
    {
        DriverDevice broken = Cuda with { Open = _ => throw new DeviceException("cuda:0 failed (out of memory); use cpu.") };
        Assert.Equal(
            ("cpu", "cuda:0 failed (out of memory); opencl:2 (card) has no double precision"),
            Outcome(Open("auto", broken, NoDoubles)));
    }

    [Theory]
    [InlineData("opencl", "opencl:1")]
    [InlineData(" OpenCL:0", "opencl:0")]
    [InlineData("cuda:00", "cuda:0")]
    public void ANameFindsItsDevice(string name, string expected) =>
        Assert.Equal(expected, Open(name, Cuda, OpenClCpu, NoDoubles, OpenClGpu).Info.Name);

    [Theory]
    [InlineData("cuda", "cuda is absent")]
    [InlineData("opencl:7", "use opencl:1 or cpu")]
    [InlineData("opencl:2", "has no double precision")]
    public void ADeviceThatCannotRunIsRefused(string name, string expected) =>
        Assert.Contains(expected, Assert.Throws<DeviceException>(() => Open(name, OpenClGpu, NoDoubles)).Message);

    [Theory]
    [InlineData(5000, 1e7, 1)]
    [InlineData(100_000, 1e11, 200)]
    [InlineData(3, 1e11, 3)]
    public void LaunchesCoverEveryBlockOnceAndNoneRunsLong(int blocks, double pairs, int expected)
    {
        (int First, int Count)[] cuts = [.. LaunchCuts.Of(blocks, pairs, LaunchCuts.PairsPerLaunch)];
        Assert.Equal(expected, cuts.Length);
        Assert.Equal(Enumerable.Range(0, blocks), cuts.SelectMany(cut => Enumerable.Range(cut.First, cut.Count)));
    }

    /// <summary>The first is used here and disposed of elsewhere, so that this thread is left bound to it.</summary>
    [Fact]
    public void AnAcceleratorOutlivesAnotherAndRefusesWorkOnceDisposed()
    {
        Device first = Device.Open("ilgpu-cpu", 1), second = Device.Open("ilgpu-cpu", 1);
        DeviceBuffer orphan = first.Allocate(1), buffer = second.Allocate(2);
        orphan.Write([1]);
        var other = new Thread(first.Dispose);
        other.Start();
        other.Join();
        var values = new double[2];
        buffer.Write([3, 4]);
        buffer.Read(values);
        Assert.Equal([3, 4], values);
        Assert.Throws<ObjectDisposedException>(() => orphan.Read(values));
        orphan.Dispose();
        second.Dispose();
    }

    private static (string, string?) Outcome(Device device) => (device.Info.Name, device.FallbackReason);

    private static Device Open(string name, params DriverDevice[] machine) =>
        new DeviceCatalog(_ => machine, () => true).Open(name, threads: 1);

    private static DriverDevice Made(string name, bool isGpu = true, string? problem = null)
    {
        var info = new DeviceInfo(name, "card", 1 << 30, problem);
        return new(info, isGpu, problem is null ? _ => new WatchedDevice(info) : null);
    }
}
