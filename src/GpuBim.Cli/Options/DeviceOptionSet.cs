using System.CommandLine;
using System.Runtime.CompilerServices;
using GpuBim.Devices;
using GpuBim.Files;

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
        Device device = terminal.Devices.For(Request(parsed), () => Device.Open(name.Text(parsed), Threads(parsed)));
        if (device.FallbackReason is string reason)
        {
            terminal.Note(Explanation(device.Info, reason));
        }

        return device;
    }

    /// <summary>Does the same, but lets <c>auto</c> choose once the size of the work is known.</summary>
    public Device OpenWhenNeeded(ParseResult parsed, Terminal terminal)
    {
        void Tell(DeviceInfo device, string reason) => terminal.NoteOverProgress(Explanation(device, reason));
        Device OpenNew() => DeviceCatalog.ThisMachine.OpenWhenNeeded(name.Text(parsed), Threads(parsed), Tell);
        return RuntimeFeature.IsDynamicCodeSupported
            ? terminal.Devices.For($"{Request(parsed)} when needed", OpenNew)
            : OpenProcessor(parsed);
    }

    private static string Explanation(DeviceInfo device, string reason) => $"running on {device.Name}: {reason}";

    /// <summary>The C library is compiled ahead of time, which leaves ILGPU no code to make its kernels from.</summary>
    private Device OpenProcessor(ParseResult parsed) => name.Text(parsed).ToLowerInvariant().Split(':')[0] switch
    {
        "auto" or "cpu" => Device.Open("cpu", Threads(parsed)),
        _ => throw new DeviceException(
            $"the C library has no device {Wording.Quote(name.Text(parsed))}; use cpu, or the tool or Python for a GPU."),
    };

    private string Request(ParseResult parsed) => $"{name.Text(parsed)} with {Threads(parsed)} threads";

    private int? Threads(ParseResult parsed) => threads.IsGiven(parsed) ? threads.Count(parsed) : null;
}
