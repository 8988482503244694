using GpuBim.Devices;
using GpuBim.Kernels.Launching;

namespace GpuBim.Benchmarks;

/// <summary>Passes everything on to a device, which it then owns, and counts what a GPU would have to be sent.</summary>
internal sealed class MeteredDevice(Device device) : Device(device.Info, device.Workers.Threads)
{
    private long launches, copies, bytes, pairsInFloats, pairsInDoubles;

    /// <summary>The launches, as a GPU would cut them.</summary>
    public long Launches => launches;

    /// <summary>The copies to and from the device.</summary>
    public long Copies => copies;

    public long Bytes => bytes;

    /// <summary>The cost of the far sums, in pairs.</summary>
    public long Pairs => pairsInFloats + pairsInDoubles;

    /// <summary>The share of the far sums' cost that was in floats.</summary>
    public double FloatShare => (double)pairsInFloats / (pairsInFloats + pairsInDoubles);

    internal override int ItemsToFill => device.ItemsToFill;

    internal override long LargestBuffer => device.LargestBuffer;

    internal override long FreeBytes => device.FreeBytes;

    internal override bool IsGpu => device.IsGpu;

    internal override DeviceBuffer Allocate(int length) => new MeteredBuffer(this, device.Allocate(length));

    internal override void Launch<TKernel>(
        TKernel kernel, Operands<DeviceBuffer> operands, int blocks, double pairs, CancellationToken cancellation)
    {
        double budget = LaunchCuts.Budget<TKernel>(LaunchCuts.PairsPerLaunch);
        Interlocked.Add(ref launches, LaunchCuts.Of(blocks, pairs, budget).Count());
        Interlocked.Add(ref pairsInFloats, kernel is IInFloats ? (long)pairs : 0);
        Interlocked.Add(ref pairsInDoubles, kernel is IAnyPrecisionKernel ? (long)pairs : 0);
        static DeviceBuffer Of(DeviceBuffer buffer) => ((MeteredBuffer)buffer).Inner;
        var inner = new Operands<DeviceBuffer>(
            Of(operands.Geometry), Of(operands.Plan), Of(operands.Weights), Of(operands.Input), Of(operands.Output));
        device.Launch(kernel, inner, blocks, pairs, cancellation);
    }

    private protected override void Release() => device.Dispose();

    private sealed class MeteredBuffer(MeteredDevice meter, DeviceBuffer inner) : DeviceBuffer
    {
        public DeviceBuffer Inner => inner;

        public override void Write(ReadOnlySpan<double> values, int offset = 0)
        {
            Count(values.Length);
            inner.Write(values, offset);
        }

        public override void Read(Span<double> values, int offset = 0)
        {
            Count(values.Length);
            inner.Read(values, offset);
        }

        public override void Dispose() => inner.Dispose();

        private void Count(long doubles)
        {
            Interlocked.Increment(ref meter.copies);
            Interlocked.Add(ref meter.bytes, doubles * sizeof(double));
        }
    }
}
