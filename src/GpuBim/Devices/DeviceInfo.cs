namespace GpuBim;

/// <summary>A device that this machine has.</summary>
/// <param name="Name">What <see cref="Device.Open"/> calls it, such as <c>cuda:0</c>.</param>
/// <param name="Description">The make and model, or the vector instructions.</param>
/// <param name="MemoryBytes">Its memory.</param>
/// <param name="Problem">Why it cannot be used, or null if it can.</param>
public sealed record DeviceInfo(string Name, string Description, long MemoryBytes, string? Problem = null);
