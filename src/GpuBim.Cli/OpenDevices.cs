namespace GpuBim.Cli;

/// <summary>
/// The devices that commands have opened. They stay open until the process has no more commands, so that the calls of one Python
/// program start a GPU and compile its kernels only once.
/// </summary>
internal sealed class OpenDevices
{
    private readonly Dictionary<string, Device> open = [];

    /// <summary>Returns the device that was opened for the same request, or else opens one.</summary>
    public Device For(string request, Func<Device> openNew) =>
        open.TryGetValue(request, out Device? device) ? device : open[request] = openNew();

    public void Close()
    {
        foreach (Device device in open.Values)
        {
            device.Dispose();
        }

        open.Clear();
    }
}
