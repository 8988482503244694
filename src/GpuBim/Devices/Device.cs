namespace GpuBim;

/// <summary>Somewhere to run the kernels. Open one and share it between solves, which may run at the same time.</summary>
public abstract class Device : IDisposable
{
    private protected Device(DeviceInfo info) => Info = info;

    /// <summary>Which device this is.</summary>
    public DeviceInfo Info { get; }

    /// <summary>Why <c>auto</c> fell back to <c>cpu</c>; null otherwise.</summary>
    public string? FallbackReason { get; internal set; }

    /// <summary>Every device of this machine, usable or not, in the order in which <c>auto</c> prefers them.</summary>
    public static IReadOnlyList<DeviceInfo> List() => [];

    /// <summary>Opens a device.</summary>
    public static Device Open(string name = "auto", int? threads = null) => throw new DeviceException($"{name} {threads}");

    /// <summary>Releases the device.</summary>
    public void Dispose() => GC.SuppressFinalize(this);
}
