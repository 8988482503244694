namespace GpuBim.Tests.Campaigns;

/// <summary>Skipped visibly on Windows.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class ShellFactAttribute : FactAttribute
{
    public ShellFactAttribute() => Skip = OperatingSystem.IsWindows() ? "Windows has no sh." : null;
}
