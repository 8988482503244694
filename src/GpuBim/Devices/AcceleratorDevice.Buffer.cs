using ILGPU;
using ILGPU.Runtime;
using View = ILGPU.ArrayView<double>;

namespace GpuBim.Devices;

internal sealed partial class AcceleratorDevice
{
    private sealed class AcceleratorBuffer(AcceleratorDevice device, MemoryBuffer1D<double, Stride1D.Dense> memory) : DeviceBuffer
    {
        public View View => memory.View;

        public override unsafe void Write(ReadOnlySpan<double> values, int offset = 0)
        {
            fixed (double* start = values)
            {
                Copy(start, offset, values.Length, (part, stream, host) =>
                    part.CopyFromCPU(stream, new ReadOnlySpan<double>((void*)host, part.IntLength)));
            }
        }

        public override unsafe void Read(Span<double> values, int offset = 0)
        {
            fixed (double* start = values)
            {
                Copy(start, offset, values.Length, (part, stream, host) =>
                    part.CopyToCPU(stream, new Span<double>((void*)host, part.IntLength)));
            }
        }

        public override void Dispose() => device.Free(memory.Dispose);

        /// <summary>Copies are asynchronous, so the host memory stays pinned until the device has finished.</summary>
        private unsafe void Copy(double* host, int offset, int length, Action<View, AcceleratorStream, nint> copy)
        {
            if (length > 0)
            {
                device.Guard(() =>
                {
                    copy(View.SubView(offset, length), device.accelerator.DefaultStream, (nint)host);
                    device.accelerator.Synchronize();
                    return length;
                });
            }
        }
    }
}
