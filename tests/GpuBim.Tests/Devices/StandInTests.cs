using GpuBim.StandIns;
using GpuBim.StandIns.Ptx;
using ILGPU;
using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;
using Doubles = ILGPU.ArrayView<double>;

namespace GpuBim.Tests.Devices;

/// <summary>The stand-in drivers are as strict as they claim, and count what kernels with known counts do.</summary>
[Trait("Category", "Slow")]
public sealed class StandInTests
{
    [LinuxFact]
    public void CudaPoisonsNewMemoryAndCopiesLate()
    {
        using StandIn cuda = StandIn.Cuda();
        cuda.Run(static () => AssertPoisonsAndCopiesLate(Open<CudaDevice>()));
    }

    [PoclFact]
    public void OpenClPoisonsNewMemoryAndCopiesLate()
    {
        using StandIn openCl = StandIn.OpenCl();
        openCl.Run(static () => AssertPoisonsAndCopiesLate(Open<CLDevice>()));
    }

    [LinuxFact]
    public void AStoreJustPastTheEndIsAFaultThatLasts()
    {
        using StandIn cuda = StandIn.Cuda();
        cuda.RunAllowingMisuse(static () =>
        {
            Accelerator card = Open<CudaDevice>();
            Doubles values = card.Allocate1D<double>(10).View;
            card.LoadAutoGroupedStreamKernel(static (Index1D i, Doubles x) => { x[i] = 1; })(11, values);
            Assert.Equal("CUDA_ERROR_ILLEGAL_ADDRESS", Assert.Throws<CudaException>(card.Synchronize).Error);
            Assert.Throws<CudaException>(() => card.Allocate1D<double>(1));
        });
        Assert.Contains("byte 80 of a buffer of 80 bytes", Assert.Single(cuda.ReadLedger().Violations));
    }

    /// <summary>Of three warps, the first loops 1,000 times in one lane, and the others 100 times in all their lanes.</summary>
    [LinuxFact]
    public void TheCountsAreThoseOfAKnownKernel()
    {
        using StandIn cuda = StandIn.Cuda();
        cuda.Run(static () =>
        {
            using Accelerator card = Open<CudaDevice>();
            using var trips = card.Allocate1D([1000, .. new int[31], .. Enumerable.Repeat(100, 64)]);
            using var results = card.Allocate1D(new double[96]);
            card.LoadImplicitlyGroupedStreamKernel<Index1D, ArrayView<int>, Doubles>(Iterate, 32)(96, trips.View, results.View);
            card.Synchronize();
        });
        const int Trips = 1000 + 64 * 100;
        Launch launch = Assert.Single(cuda.ReadLedger().Launches);
        Assert.Equal(96, launch.Threads);
        Assert.Equal(2 * Trips, launch.Floats);
        Assert.Equal(Trips + 3 * 96, launch.Doubles);
        Assert.Equal(Trips / (32.0 * (1000 + 2 * 100)), Launch.ActiveLanes([launch]), tolerance: 0.02);
        Assert.InRange(launch.Imbalance, 9, 10);
    }

    /// <summary>The threads start in lockstep, and part ways after each has added to its value.</summary>
    [LinuxFact]
    public void ThreadsThatPartWaysStoreOnlyOnce()
    {
        using StandIn cuda = StandIn.Cuda();
        cuda.Run(static () =>
        {
            using Accelerator card = Open<CudaDevice>();
            using var values = card.Allocate1D(new double[64]);
            card.LoadAutoGroupedStreamKernel<Index1D, Doubles>(CountUp)(64, values.View);
            Assert.Equal(Enumerable.Range(0, 64).Select(i => 1.0 + i % 3), values.GetAsArray1D());
        });
    }

    [LinuxFact]
    public void ThreadsShareMemoryAndMeetAtBarriersAndShuffles()
    {
        using StandIn cuda = StandIn.Cuda();
        cuda.Run(static () =>
        {
            using Accelerator card = Open<CudaDevice>();
            using var values = card.Allocate1D([.. Enumerable.Range(0, 128).Select(k => (double)k * k)]);
            using var total = card.Allocate1D(new int[1]);
            card.LoadStreamKernel<Doubles, ArrayView<int>>(ReverseAndScan)((2, 64), values.View, total.View);

            double[] reversed = [.. Enumerable.Range(0, 128).Chunk(64).SelectMany(Enumerable.Reverse).Select(k => (double)k * k)];
            double[] scanned = [.. reversed.Chunk(32).SelectMany(warp => warp.Select((_, k) => warp[..(k + 1)].Sum()))];
            Assert.Equal(scanned, values.GetAsArray1D());
            Assert.Equal([128 * 10], total.GetAsArray1D());
        });
    }

    [Theory]
    [InlineData("brev.b32 %r1, %r2;", "brev.b32")]
    [InlineData("add.rz.f64 %fd1, %fd2, %fd3;", "add.rz.f64")]
    [InlineData("mov.b32 %r1, %clock;", "%clock")]
    [InlineData(".func helper()", ".func")]
    public void UnknownPtxIsRefusedByName(string line, string named) => Assert.Contains(
        named, Assert.Throws<NotSupportedException>(() => PtxProgram.Translate($".visible .entry k(\n)\n{line}")).Message);

    /// <summary>ILGPU asks for the libraries by their names for development, which the catalog's first use resolves.</summary>
    private static Accelerator Open<TDevice>()
        where TDevice : ILGPU.Runtime.Device
    {
        Device.List();
        Context context = Context.CreateDefault();
        return context.Devices.OfType<TDevice>().First().CreateAccelerator(context);
    }

    private static void AssertPoisonsAndCopiesLate(Accelerator card)
    {
        using var buffer = card.Allocate1D<double>(2);
        double[] host = GC.AllocateArray<double>(1, pinned: true);
        buffer.View.BaseView.SubView(0, 1).CopyFromCPUUnsafeAsync(ref host[0], 1);
        Thread.Sleep(100);
        host[0] = 7;
        Assert.Equal([7, double.NaN], buffer.GetAsArray1D());
    }

    /// <summary>Each trip has two operations on floats and one on doubles. Two conversions and a sum come on top.</summary>
    private static void Iterate(Index1D i, ArrayView<int> trips, Doubles results)
    {
        double x = results[i], factor = x;
        float y = (float)x;
        for (int trip = 0; trip < trips[i]; trip++)
        {
            x *= factor;
            y = y * y - 3;
        }

        results[i] = x + y;
    }

    private static void CountUp(Index1D i, Doubles values)
    {
        values[i] += 1;
        for (int trip = 0; trip < i % 3; trip++)
        {
            values[i] += 1;
        }
    }

    private static void ReverseAndScan(Doubles values, ArrayView<int> total)
    {
        Doubles shared = SharedMemory.Allocate<double>(64);
        shared[Group.IdxX] = values[Grid.GlobalIndex.X];
        Atomic.Add(ref total[0], Group.BarrierPopCount(Group.IdxX < 10));
        double sum = shared[63 - Group.IdxX];
        for (int step = 1; step < Warp.WarpSize; step *= 2)
        {
            double before = Warp.ShuffleUp(sum, step);
            sum += Warp.LaneIdx >= step ? before : 0;
        }

        values[Grid.GlobalIndex.X] = sum;
    }
}
