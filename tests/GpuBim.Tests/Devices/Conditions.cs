using GpuBim.StandIns;

namespace GpuBim.Tests.Devices;

/// <summary>Skipped visibly on other systems than Linux, for which the stand-in drivers are written.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class LinuxFactAttribute : FactAttribute
{
    public LinuxFactAttribute() => Skip = OperatingSystem.IsLinux() ? null : "the stand-in drivers need Linux";
}

/// <summary>Skipped visibly without PoCL, unless GPUBIM_REQUIRE_POCL is set, as it is in CI.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class PoclFactAttribute : FactAttribute
{
    public PoclFactAttribute() =>
        Skip = Environment.GetEnvironmentVariable("GPUBIM_REQUIRE_POCL") is not null || StandIn.HasPocl
            ? null
            : "PoCL is not installed (Debian: pocl-opencl-icd)";
}

/// <summary>Skipped visibly without a usable CUDA or OpenCL device.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class GpuFactAttribute : FactAttribute
{
    public GpuFactAttribute() => Skip = Names.Any() ? null : "this machine has no usable CUDA or OpenCL device";

    public static IEnumerable<string> Names =>
        Device.List()
            .Where(info => info.Problem is null && info.Name.Contains(':', StringComparison.Ordinal))
            .Select(info => info.Name);
}
