namespace GpuBim.Devices;

/// <summary>Doubles in a device's memory.</summary>
internal abstract class DeviceBuffer : IDisposable
{
    /// <summary>Copies values to the device. The caller may reuse them at once.</summary>
    public abstract void Write(ReadOnlySpan<double> values, int offset = 0);

    /// <summary>Waits for all that has been asked of the device, and copies values from it.</summary>
    public abstract void Read(Span<double> values, int offset = 0);

    public abstract void Dispose();
}
