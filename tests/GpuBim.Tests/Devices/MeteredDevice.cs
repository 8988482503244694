using GpuBim.Devices;
using GpuBim.Kernels.Launching;

namespace GpuBim.Tests.Devices;

/// <summary>Passes everything on to a device, which it then owns, and adds up the cost of the far sums.</summary>
internal sealed class MeteredDevice(Device device) : Device(device.Info, device.Workers.Threads)
{
    private long pairsInFloats, pairsInDoubles;

    /// <summary>The cost of the far sums, in pairs.</summary>
    public long Pairs => pairsInFloats + pairsInDoubles;

    /// <summary>The share of the far sums' cost that was in floats.</summary>
    public double FloatShare => (double)pairsInFloats / (pairsInFloats + pairsInDoubles);

    internal override int ItemsToFill => device.ItemsToFill;

    internal override long LargestBuffer => device.LargestBuffer;

    internal override long FreeBytes => device.FreeBytes;

    internal override bool IsGpu => device.IsGpu;

    internal override DeviceBuffer Allocate(int length) => device.Allocate(length);

    internal override void Launch<TKernel>(
        TKernel kernel, Operands<DeviceBuffer> operands, int blocks, double pairs, CancellationToken cancellation)
    {
        Interlocked.Add(ref pairsInFloats, kernel is IInFloats ? (long)pairs : 0);
        Interlocked.Add(ref pairsInDoubles, kernel is IAnyPrecisionKernel ? (long)pairs : 0);
        device.Launch(kernel, operands, blocks, pairs, cancellation);
    }

    private protected override void Release() => device.Dispose();
}
