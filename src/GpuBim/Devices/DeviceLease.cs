namespace GpuBim.Devices;

/// <summary>The caller's device or, if the caller gave none, <c>auto</c> for as long as the lease lasts.</summary>
internal sealed class DeviceLease(Device? given) : IDisposable
{
    public Device Device { get; } = given ?? Device.Open();

    public void Dispose()
    {
        if (given is null)
        {
            Device.Dispose();
        }
    }
}
