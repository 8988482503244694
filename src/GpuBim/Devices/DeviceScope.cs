namespace GpuBim.Devices;

/// <summary>Buffers that are freed together.</summary>
internal sealed class DeviceScope(Device device) : IDisposable
{
    private readonly List<DeviceBuffer> buffers = [];

    public DeviceBuffer Allocate(int length)
    {
        buffers.Add(device.Allocate(length));
        return buffers[^1];
    }

    public DeviceBuffer Upload(ReadOnlySpan<double> values)
    {
        DeviceBuffer buffer = Allocate(values.Length);
        buffer.Write(values);
        return buffer;
    }

    public void Dispose() => buffers.ForEach(buffer => buffer.Dispose());
}
