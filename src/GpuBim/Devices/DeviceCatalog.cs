using System.Globalization;

namespace GpuBim.Devices;

/// <summary>A device that a driver reports, and the way to open it with so many host threads.</summary>
internal sealed record DriverDevice(DeviceInfo Info, bool IsGpu, Func<int, Device> Open);

/// <summary>Turns a device's name into the device.</summary>
/// <param name="find">The devices that the drivers report: all of them, or at least the GPUs if it is passed true.</param>
internal sealed class DeviceCatalog(Func<bool, IReadOnlyList<DriverDevice>> find)
{
    private const int MaxThreads = 4096;

    public static DeviceCatalog ThisMachine { get; } = new(Drivers.Find);

    public IReadOnlyList<DeviceInfo> List()
    {
        IReadOnlyList<DriverDevice> found = find(false);
        return
        [
            .. found.Where(device => device.IsGpu).Select(device => device.Info),
            VectorCpuDevice.Describe(VectorCpuDevice.WidestBits),
            .. found.Where(device => !device.IsGpu).Select(device => device.Info),
            AcceleratorDevice.DescribeEmulator(),
        ];
    }

    public Device Open(string name, int? threads)
    {
        int count = threads ?? Environment.ProcessorCount;
        if (count is < 1 or > MaxThreads)
        {
            throw InvalidInputException.Because($"the number of threads is {count}; give one from 1 to {MaxThreads}.");
        }

        return name.Trim().ToLowerInvariant().Split(':') switch
        {
            ["auto"] => OpenBest(count),
            ["cpu"] => new VectorCpuDevice(count, VectorCpuDevice.WidestBits),
            ["ilgpu-cpu"] => AcceleratorDevice.OpenEmulator(count),
            [var kind and ("cuda" or "opencl")] => OpenNamed(kind, count),
            [var kind and ("cuda" or "opencl"), var digits] when int.TryParse(digits, NumberStyles.None, null, out int index) =>
                OpenNamed($"{kind}:{index}", count),
            _ => throw new InvalidInputException(
                $"there is no device called \"{name.ReplaceLineEndings(" ")}\"; "
                + "use auto, cuda[:N], opencl[:N], cpu or ilgpu-cpu."),
        };
    }

    private Device OpenBest(int threads)
    {
        var reasons = new List<string>();
        foreach (DriverDevice gpu in find(true).Where(device => device.IsGpu))
        {
            try
            {
                return OpenUsable(gpu, threads);
            }
            catch (DeviceException error)
            {
                reasons.Add(error.Message.Split(';')[0]);
            }
        }

        return new VectorCpuDevice(threads, VectorCpuDevice.WidestBits)
        {
            FallbackReason = reasons.Count == 0 ? "no CUDA or OpenCL GPU was found" : string.Join("; ", reasons),
        };
    }

    /// <summary>Opens the device of that name or, for a kind without a number, its first usable GPU.</summary>
    private Device OpenNamed(string name, int threads)
    {
        IReadOnlyList<DriverDevice> found = find(false);
        DriverDevice? match = found
            .Where(device => device.Info.Name == name || device.Info.Name.StartsWith(name + ":", StringComparison.Ordinal))
            .MinBy(device => (device.Info.Problem is not null, !device.IsGpu));
        IEnumerable<string> usable = found
            .Where(device => device.Info.Problem is null)
            .Select(device => device.Info.Name)
            .Append("cpu");
        return match is not null
            ? OpenUsable(match, threads)
            : throw new DeviceException(
                $"the device {name} is absent; install its driver, or use {string.Join(" or ", usable)}.");
    }

    private static Device OpenUsable(DriverDevice device, int threads) =>
        device.Info is { Problem: string problem } info
            ? throw new DeviceException($"{info.Name} ({info.Description}) {problem}; use another device, such as cpu.")
            : device.Open(threads);
}
