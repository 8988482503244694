namespace GpuBim;

/// <summary>The device or the memory asked for is not there. The message is one line that names the cause and the cure.</summary>
/// <param name="message">That line.</param>
/// <param name="innerException">The driver's error, if there was one.</param>
public sealed class DeviceException(string message, Exception? innerException = null) : Exception(message, innerException)
{
    /// <summary>Whether the device could not compile a kernel, which it would refuse again at every try.</summary>
    internal bool IsRefusedKernel { get; init; }

    /// <summary>Whether a problem was refused because it would not fit.</summary>
    internal bool IsOutOfMemory { get; init; }

    /// <summary>The exception for a device whose result breaks a law or differs from a known one.</summary>
    internal static DeviceException WrongResults(string device, string breach) =>
        new($"{device} gives wrong results: {breach}; check it with gpubim validate, and use another --device.");
}
