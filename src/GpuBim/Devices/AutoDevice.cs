using GpuBim.Kernels.Launching;

namespace GpuBim.Devices;

/// <summary>
/// The device <c>auto</c> before the work is known. <see cref="Run"/> gives small work to <c>cpu</c>, and opens a GPU only for
/// work that outlasts its start. Used as a plain device, it is <c>cpu</c>.
/// </summary>
/// <param name="cpu">The processor.</param>
/// <param name="openBest">Opens the best device of the machine.</param>
/// <param name="tell">Told once of each device that is taken in place of a GPU, and why.</param>
internal sealed class AutoDevice(Device cpu, Func<Device> openBest, Action<DeviceInfo, string> tell)
    : Device(cpu.Info, cpu.Workers.Threads)
{
    /// <summary>
    /// A card is ready after about this many seconds. With a driver that itself takes no time, ILGPU needs about one to start and
    /// to compile the kernels of a solve. The other is an allowance for a real driver, which has not been measured.
    /// </summary>
    private const double SecondsToStart = 2;

    private readonly Lock gate = new();
    private readonly HashSet<string> told = [];
    private Device? best;

    /// <summary>
    /// Does some work on the device that is given, or on <c>auto</c> if none is. When <c>auto</c> has taken a GPU that cannot
    /// compile a kernel, the work starts again on <c>cpu</c>.
    /// </summary>
    /// <param name="given">The caller's device, if any.</param>
    /// <param name="coreSeconds">Estimates how long the work takes on one core.</param>
    /// <param name="work">Does the work.</param>
    public static TResult Run<TResult>(Device? given, Func<double> coreSeconds, Func<Device, TResult> work)
    {
        using Device? own = given is null ? DeviceCatalog.ThisMachine.OpenWhenNeeded("auto", threads: null, (_, _) => { }) : null;
        Device device = given ?? own!;
        return device is AutoDevice auto ? auto.RunBySize(coreSeconds(), work) : work(device);
    }

    internal override DeviceBuffer Allocate(int length) => cpu.Allocate(length);

    internal override void Launch<TKernel>(
        TKernel kernel, Operands<DeviceBuffer> operands, int blocks, double pairs, CancellationToken cancellation) =>
        cpu.Launch(kernel, operands, blocks, pairs, cancellation);

    private protected override void Release()
    {
        best?.Dispose();
        cpu.Dispose();
    }

    private TResult RunBySize<TResult>(double coreSeconds, Func<Device, TResult> work)
    {
        if (coreSeconds / Workers.Threads < SecondsToStart)
        {
            Tell(cpu, "the work should end before a GPU is ready");
            return work(cpu);
        }

        Device device = Best();
        Tell(device, device.FallbackReason);
        try
        {
            return work(device);
        }
        catch (DeviceException error) when (error.IsRefusedKernel)
        {
            Tell(cpu, DriverErrors.Reason(error));
            return work(cpu);
        }
    }

    private Device Best()
    {
        lock (gate)
        {
            return best ??= openBest();
        }
    }

    private void Tell(Device device, string? reason)
    {
        lock (gate)
        {
            if (reason is not null && told.Add(reason))
            {
                tell(device.Info, reason);
            }
        }
    }
}
