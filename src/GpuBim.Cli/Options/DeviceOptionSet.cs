using System.CommandLine;

namespace GpuBim.Cli.Options;

/// <summary>The options that say where the work runs.</summary>
internal sealed class DeviceOptionSet
{
    private readonly TextOption name = new(
        "--device", "name", "auto, cuda[:N], opencl[:N], cpu or ilgpu-cpu; auto tries CUDA, an OpenCL GPU, then cpu.", "auto")
    {
        Words = ["auto", "cuda", "opencl", "cpu", "ilgpu-cpu"],
    };

    private readonly TextOption threads = new("--threads", "n", "Processor threads. [default: the cores this process may use]");

    public void AddTo(Command command)
    {
        command.Add(name);
        command.Add(threads);
    }

    public bool IsGiven(ParseResult parsed) => name.IsGiven(parsed) || threads.IsGiven(parsed);

    /// <summary>Opens the device, and tells the user if it is not the GPU that they may be counting on.</summary>
    public Device Open(ParseResult parsed, Terminal terminal)
    {
        Device device = Device.Open(name.Text(parsed), threads.IsGiven(parsed) ? threads.Count(parsed) : null);
        if (device.FallbackReason is string reason)
        {
            terminal.Note($"running on {device.Info.Name}: {reason}");
        }

        return device;
    }
}
