namespace GpuBim.Devices;

/// <summary>A buffer that serves many launches in turn, and is replaced only when one needs more room.</summary>
internal sealed class GrowingBuffer(Device device) : IDisposable
{
    private DeviceBuffer? buffer;
    private int capacity;

    /// <summary>Returns a buffer of at least so many doubles, with undefined contents.</summary>
    public DeviceBuffer Reserve(int length)
    {
        if (buffer is null || length > capacity)
        {
            Dispose();
            capacity = (int)Math.Min(length + length / 2L, Math.Max(length, device.LargestBuffer));
            buffer = device.Allocate(capacity);
        }

        return buffer;
    }

    /// <summary>Returns a buffer that starts with some values.</summary>
    public DeviceBuffer Upload(ReadOnlySpan<double> values)
    {
        DeviceBuffer reserved = Reserve(values.Length);
        reserved.Write(values);
        return reserved;
    }

    public void Dispose()
    {
        buffer?.Dispose();
        buffer = null;
    }
}
