namespace GpuBim;

/// <summary>A device that this machine has.</summary>
public sealed record DeviceInfo
{
    internal DeviceInfo(string name, string description, long memoryBytes, string? problem = null)
    {
        Name = name;
        Description = description;
        MemoryBytes = memoryBytes;
        Problem = problem;
    }

    /// <summary>What <see cref="Device.Open"/> calls it, such as <c>cuda:0</c>.</summary>
    public string Name { get; internal init; }

    /// <summary>The make and model, or the vector instructions.</summary>
    public string Description { get; internal init; }

    /// <summary>Its memory.</summary>
    public long MemoryBytes { get; internal init; }

    /// <summary>Why it cannot be used, or null if it can.</summary>
    public string? Problem { get; internal init; }
}
