using System.Globalization;
using System.Runtime.CompilerServices;

namespace GpuBim.Devices;

/// <summary>A device that a driver reports.</summary>
/// <param name="Info">What it is. A driver that does not start stands for all its cards, under the name of their kind.</param>
/// <param name="IsGpu">Whether <c>auto</c> considers it.</param>
/// <param name="Open">Opens it with so many host threads; null if it has a problem.</param>
/// <param name="Cure">What may solve that problem, if anything.</param>
internal sealed record DriverDevice(DeviceInfo Info, bool IsGpu, Func<int, Device>? Open, string? Cure = null)
{
    public string Kind => Info.Name.Split(':')[0];
}

/// <summary>Turns a device's name into the device.</summary>
/// <param name="find">The devices that the drivers report: all of them, or at least the GPUs if it is passed true.</param>
/// <param name="mayHaveGpu">Tells cheaply whether there is a driver that may report a GPU.</param>
internal sealed class DeviceCatalog(Func<bool, IReadOnlyList<DriverDevice>> find, Func<bool> mayHaveGpu)
{
    private const int MaxThreads = 4096;

    public static DeviceCatalog ThisMachine { get; } = new(Drivers.Find, () => Drivers.MayHave(gpusOnly: true));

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
            ["ilgpu-cpu"] when RuntimeFeature.IsDynamicCodeSupported => AcceleratorDevice.OpenEmulator(count),
            [var kind and ("cuda" or "opencl")] => OpenNamed(kind, count),
            [var kind and ("cuda" or "opencl"), var digits] when int.TryParse(digits, NumberStyles.None, null, out int index) =>
                OpenNamed($"{kind}:{index}", count),
            _ => throw new InvalidInputException(
                $"there is no device called \"{name.ReplaceLineEndings(" ")}\"; "
                + "use auto, cuda[:N], opencl[:N], cpu or ilgpu-cpu."),
        };
    }

    /// <summary>
    /// Opens a device, except that <c>auto</c> leaves a GPU closed until <see cref="AutoDevice.Run"/> has work that is worth it.
    /// </summary>
    /// <param name="name">The name of the device.</param>
    /// <param name="threads">The host threads, if they are given.</param>
    /// <param name="tell">Told of a device that is taken in place of a GPU or of an earlier card, and why.</param>
    public Device OpenWhenNeeded(string name, int? threads, Action<DeviceInfo, string> tell)
    {
        if (name.Trim().Equals("auto", StringComparison.OrdinalIgnoreCase) && mayHaveGpu())
        {
            return new AutoDevice(Open("cpu", threads), () => Open(name, threads), tell);
        }

        Device device = Open(name, threads);
        if (device.FallbackReason is string reason)
        {
            tell(device.Info, reason);
        }

        return device;
    }

    private Device OpenBest(int threads)
    {
        var reasons = new List<string>();
        foreach (IGrouping<string, DriverDevice> kind in find(true).Where(device => device.IsGpu).GroupBy(device => device.Kind))
        {
            var choice = new CardChoice([.. kind], threads, takesAnyRoom: false);
            reasons.AddRange(choice.Reasons);
            if (choice.Chosen is Device card)
            {
                card.FallbackReason = reasons.Count == 0 ? null : string.Join("; ", reasons);
                return card;
            }
        }

        return new VectorCpuDevice(threads, VectorCpuDevice.WidestBits)
        {
            FallbackReason = reasons.Count == 0 ? "no CUDA or OpenCL GPU was found" : string.Join("; ", reasons),
        };
    }

    /// <summary>Opens the device of that name or, for a kind without a number, its first GPU that is usable and free.</summary>
    private Device OpenNamed(string name, int threads)
    {
        IReadOnlyList<DriverDevice> found = find(false);
        DriverDevice[] matches =
            [.. found.Where(device => device.Info.Name == name || device.Kind == name || device.Info.Name == name.Split(':')[0])];
        if (matches.Length == 0)
        {
            IEnumerable<string> usable = found.Where(device => device.Open is not null).Select(device => device.Info.Name);
            throw new DeviceException(
                $"the device {name} is absent; install its driver, or use {string.Join(" or ", usable.Append("cpu"))}.");
        }

        // A processor under OpenCL is taken only if that driver has no usable GPU.
        bool hasGpu = matches.Any(device => device.IsGpu && device.Open is not null);
        DriverDevice[] candidates = [.. matches.Where(device => device.IsGpu || !hasGpu).OrderBy(device => !device.IsGpu)];
        var choice = new CardChoice(candidates, threads, takesAnyRoom: true);
        Device card = choice.Chosen ?? throw choice.Failure;
        card.FallbackReason = choice.Reasons.Count == 0 ? null : string.Join("; ", choice.Reasons);
        return card;
    }
}
