using System.Diagnostics;
using GpuBim.Devices;

namespace GpuBim.Solvers;

/// <summary>What the solvers that use a device share: opening it if the options name none, and recording it and the time.</summary>
internal static class DeviceRun
{
    public static Solution Solve(
        SolverOptions? options, IProgress<SolverProgress>? progress, Func<SolverOptions, Job, Solution> solve, CancellationToken cancellation)
    {
        long start = Stopwatch.GetTimestamp();
        options ??= new();
        using Device? opened = options.Device is null ? Device.Open() : null;
        Device device = options.Device ?? opened!;
        Solution solution = solve(options with { Device = device }, new Job(device, progress, cancellation));
        return solution with { Device = device.Info.Name, Seconds = Stopwatch.GetElapsedTime(start).TotalSeconds };
    }
}
