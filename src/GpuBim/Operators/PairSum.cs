using System.Diagnostics;
using GpuBim.Devices;
using GpuBim.Operators.Sums;

namespace GpuBim.Operators;

/// <summary>
/// The direct sum of the double-layer kernel between points on two spheres: the measure of a device's throughput.
/// </summary>
internal sealed class PairSum : IDisposable
{
    private readonly DeviceScope memory;
    private readonly PatchSum sum;
    private readonly (double[], double[])[] ones;
    private readonly bool inFloats;

    /// <summary>Sets up so many unit sources, and as many targets; the count is a multiple of 64.</summary>
    public PairSum(Device device, int count, bool inFloats = false, CancellationToken cancellation = default)
    {
        const int PerPatch = 64;
        (this.inFloats, memory, Pairs) = (inFloats, new DeviceScope(device), (double)count * count);
        Vector3D[] points = [.. Enumerable.Range(0, count).Select(k => Source(k, count))];
        var targets = TargetPoints.AllFar(Array.ConvertAll(points, y => 2 * y), points);
        var sources = SourcePoints.OfOneBody(PerPatch, points, points);
        ones = [([.. Enumerable.Repeat(1.0, count)], [])];
        var direct = new SumKind(LayerForm.Adjoint, Columns: 1, Accuracy: 0);
        sum = new(sources, targets, memory.Allocate(1), direct, memory, new(device, null, cancellation));
    }

    public double Pairs { get; }

    public static Vector3D Source(int k, int count) => ProxySphere.Spiral(k, count);

    /// <summary>Its normal is radial.</summary>
    public static Vector3D Target(int k, int count) => 2 * Source(k, count);

    /// <summary>Pairs per second, on a sum that is long enough to hide the cost of a launch.</summary>
    public static double Rate(Device device, bool inFloats = false, CancellationToken cancellation = default)
    {
        for (int count = 2048; ; count *= 2)
        {
            using var sum = new PairSum(device, count, inFloats, cancellation);
            double seconds = Enumerable.Range(0, 3).Min(_ =>
            {
                long start = Stopwatch.GetTimestamp();
                sum.Run();
                return Stopwatch.GetElapsedTime(start).TotalSeconds;
            });
            if (seconds > 0.02 || count >= 1 << 17)
            {
                return sum.Pairs / seconds;
            }
        }
    }

    /// <summary>The sum at each target.</summary>
    public double[] Run() => sum.Apply(ones, inFloats)[0];

    public void Dispose() => memory.Dispose();
}
