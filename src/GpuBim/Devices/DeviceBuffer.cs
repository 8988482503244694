namespace GpuBim.Devices;

/// <summary>Doubles in a device's memory.</summary>
internal abstract class DeviceBuffer : IDisposable
{
    public abstract void Write(ReadOnlySpan<double> values, int offset = 0);

    public abstract void Read(Span<double> values, int offset = 0);

    public abstract void Dispose();
}
