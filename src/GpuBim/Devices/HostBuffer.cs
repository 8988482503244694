using System.Runtime.InteropServices;
using GpuBim.Kernels.Launching;

namespace GpuBim.Devices;

/// <summary>Doubles in native host memory, aligned for the widest vector.</summary>
internal sealed unsafe partial class HostBuffer : DeviceBuffer
{
    private const int HugePage = 2 << 20, AdviseHugePages = 14;

    private readonly int length;

    public HostBuffer(int length)
    {
        this.length = length;
        nuint bytes = (nuint)Math.Max(length, 1) * sizeof(double);
        bool huge = bytes >= HugePage && OperatingSystem.IsLinux();
        Start = (double*)NativeMemory.AlignedAlloc(bytes, huge ? HugePage : (nuint)Block.Size * sizeof(double));

        // The first touch of ordinary pages would take a tenth of a solve. This is advice, so its failure does not matter.
        _ = huge ? Advise(Start, bytes, AdviseHugePages) : 0;
    }

    public double* Start { get; private set; }

    public override void Write(ReadOnlySpan<double> values, int offset = 0) =>
        values.CopyTo(new Span<double>(Start, length)[offset..]);

    public override void Read(Span<double> values, int offset = 0) =>
        new Span<double>(Start, length).Slice(offset, values.Length).CopyTo(values);

    public override void Dispose()
    {
        NativeMemory.AlignedFree(Start);
        Start = null;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(void* start, nuint bytes, int advice);
}
