using GpuBim.Devices;
using GpuBim.Kernels.Launching;

namespace GpuBim;

/// <summary>Somewhere to run the kernels. Open one and share it between solves, which may run at the same time.</summary>
public abstract class Device : IDisposable
{
    /// <summary>A desktop and the driver's own context take less than the rest of a workstation's card.</summary>
    private const double UsualFreeShare = 0.9;

    private protected Device(DeviceInfo info, int threads)
    {
        Info = info;
        Workers = new Workers(threads);
    }

    /// <summary>Which device this is.</summary>
    public DeviceInfo Info { get; }

    /// <summary>Why <c>auto</c> fell back to <c>cpu</c>, or why another card was passed over; null otherwise.</summary>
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

    /// <summary>Whether other programs held a good part of the memory when the device was opened.</summary>
    internal bool IsCrowded => FreeBytes < UsualFreeShare * Info.MemoryBytes;

    internal virtual bool IsGpu => false;

    /// <summary>Whether two floats do the work of a double in less time.</summary>
    internal virtual bool HasSlowDoubles => false;

    /// <summary>The kind and the version of the driver, if it has one.</summary>
    internal virtual string? Driver => null;

    /// <summary>How many independent solves are best run on it at once, if its memory allows.</summary>
    internal virtual int MaxSolves => 1;

    /// <summary>The other cards that its name allowed, which are opened only for many solves. They close with this one.</summary>
    internal Lazy<Device[]> OtherCards { get; set; } = new([]);

    /// <summary>Every device of this machine, usable or not, in the order in which <c>auto</c> prefers them.</summary>
    public static IReadOnlyList<DeviceInfo> List() => DeviceCatalog.ThisMachine.List();

    /// <summary>Opens a device.</summary>
    /// <param name="name">
    /// <c>auto</c> (CUDA, then an OpenCL GPU, then <c>cpu</c>), <c>cuda[:N]</c>, <c>opencl[:N]</c>, <c>cpu</c> (vector
    /// instructions) or <c>ilgpu-cpu</c> (ILGPU's CPU accelerator, for checking).
    /// </param>
    /// <param name="threads">The host threads to use; by default, one for each core. Results do not depend on it.</param>
    /// <exception cref="InvalidInputException">The name is none of those, or the number of threads is out of range.</exception>
    /// <exception cref="DeviceException">The device is absent, busy or broken, or has no double precision.</exception>
    public static Device Open(string name = "auto", int? threads = null) => DeviceCatalog.ThisMachine.Open(name, threads);

    /// <summary>Releases the device.</summary>
    public void Dispose()
    {
        if (OtherCards.IsValueCreated)
        {
            Array.ForEach(OtherCards.Value, card => card.Dispose());
        }

        Release();
        GC.SuppressFinalize(this);
    }

    /// <summary>A buffer of at least one double, with undefined contents.</summary>
    internal abstract DeviceBuffer Allocate(int length);

    /// <summary>Opens the part of this device for one of so many solves that run at once; null if they use it as it is.</summary>
    internal virtual Device? OpenShare(int solves) => null;

    /// <summary>
    /// Runs a kernel on so many blocks; <paramref name="pairs"/> is its cost in pair sums. Launches and writes take effect in
    /// order, but perhaps only by the next read, which then reports their errors.
    /// </summary>
    internal abstract void Launch<TKernel>(
        TKernel kernel, Operands<DeviceBuffer> operands, int blocks, double pairs, CancellationToken cancellation)
        where TKernel : unmanaged, IKernel;

    private protected virtual void Release()
    {
    }
}
