using GpuBim.Devices;
using GpuBim.Kernels.Launching;

namespace GpuBim;

/// <summary>Somewhere to run the kernels. Open one and share it between solves, which may run at the same time.</summary>
public abstract class Device : IDisposable
{
    private protected Device(DeviceInfo info, int threads)
    {
        Info = info;
        Workers = new Workers(threads);
    }

    /// <summary>Which device this is.</summary>
    public DeviceInfo Info { get; }

    /// <summary>Why <c>auto</c> fell back to <c>cpu</c>; null otherwise.</summary>
    public string? FallbackReason { get; internal set; }

    /// <summary>The host threads that work for this device.</summary>
    internal Workers Workers { get; }

    /// <summary>
    /// How many items a launch needs to keep the device busy. It never depends on the threads, since it orders sums.
    /// </summary>
    internal virtual int ItemsToFill => 1;

    /// <summary>The most doubles in one buffer; kernels index with 32 bits.</summary>
    internal virtual long LargestBuffer => int.MaxValue;

    /// <summary>The memory that was free when the device was opened, as far as its driver tells.</summary>
    internal virtual long FreeBytes => Info.MemoryBytes;

    internal virtual bool IsGpu => false;

    /// <summary>Every device of this machine, usable or not, in the order in which <c>auto</c> prefers them.</summary>
    public static IReadOnlyList<DeviceInfo> List() => DeviceCatalog.ThisMachine.List();

    /// <summary>Opens a device.</summary>
    /// <param name="name">
    /// <c>auto</c> (CUDA, then an OpenCL GPU, then <c>cpu</c>), <c>cuda[:N]</c>, <c>opencl[:N]</c>, <c>cpu</c> (vector
    /// instructions) or <c>ilgpu-cpu</c> (ILGPU's CPU accelerator, for checking).
    /// </param>
    /// <param name="threads">The host threads to use; by default, one for each core. Results do not depend on it.</param>
    /// <exception cref="InvalidInputException">The name is none of those, or the number of threads is out of range.</exception>
    /// <exception cref="DeviceException">The device is absent or has no double precision.</exception>
    public static Device Open(string name = "auto", int? threads = null) => DeviceCatalog.ThisMachine.Open(name, threads);

    /// <summary>Releases the device.</summary>
    public void Dispose()
    {
        Release();
        GC.SuppressFinalize(this);
    }

    /// <summary>A buffer of at least one double, with undefined contents.</summary>
    internal abstract DeviceBuffer Allocate(int length);

    /// <summary>Runs a kernel on so many blocks and waits for it; <paramref name="pairs"/> is its cost in pair sums.</summary>
    internal abstract void Launch<TKernel>(
        TKernel kernel, Operands<DeviceBuffer> operands, int blocks, double pairs, CancellationToken cancellation)
        where TKernel : unmanaged, IKernel;

    private protected virtual void Release()
    {
    }
}
