using System.Diagnostics;
using GpuBim.Devices;
using GpuBim.Operators.Sums;

namespace GpuBim.Operators;

/// <summary>
/// Measures a device's throughput by a direct sum of the adjoint double-layer kernel, from points on the unit sphere to as many
/// points on a sphere of radius 2.
/// </summary>
internal sealed class PairSum : IDisposable
{
    /// <summary>The sources come in patches of 8 × 8 points, as a typical order of the solver gives them.</summary>
    private const int PointsPerPatch = 64;

    /// <summary>
    /// The count of points doubles from the first of these until a sum takes <see cref="MinSeconds"/>, or up to the second. They
    /// are choices that keep the measurement short on a slow device and its memory small on a fast one.
    /// </summary>
    private const int MinPoints = 1 << 11, MaxPoints = 1 << 17;

    /// <summary>This time is chosen to be far longer than a launch and its copies take.</summary>
    private const double MinSeconds = 0.02;

    /// <summary>The fastest of a few runs counts, since the first also plans the sum and may compile its kernels.</summary>
    private const int Runs = 3;

    private readonly DeviceScope memory;
    private readonly PatchSum sum;
    private readonly double[] strengths;
    private readonly bool inFloats;

    /// <summary>Sets up so many unit sources, and as many targets. The count must be a multiple of 64.</summary>
    public PairSum(Device device, int count, bool inFloats = false, CancellationToken cancellation = default)
    {
        this.inFloats = inFloats;
        memory = new DeviceScope(device);
        Pairs = (double)count * count;
        strengths = [.. Enumerable.Repeat(1.0, count)];

        Vector3D[] points = [.. Enumerable.Range(0, count).Select(k => Source(k, count))];
        var sources = SourcePoints.OfOneBody(PointsPerPatch, points, normals: points);
        var targets = TargetPoints.AllFar(Array.ConvertAll(points, point => 2 * point), directions: points);
        var direct = new SumKind(LayerForm.Adjoint, Columns: 1, Accuracy: 0);
        sum = new(sources, targets, nearWeights: memory.Allocate(1), direct, memory, new(device, null, cancellation));
    }

    /// <summary>One run evaluates the kernel this many times.</summary>
    public double Pairs { get; }

    /// <summary>Returns the position of source k.</summary>
    public static Vector3D Source(int k, int count) => ProxySphere.Spiral(k, count);

    /// <summary>Returns the position of target k, whose normal is radial.</summary>
    public static Vector3D Target(int k, int count) => 2 * Source(k, count);

    /// <summary>Measures the pairs per second, on a sum that is long enough to hide the cost of a launch.</summary>
    public static double Rate(Device device, bool inFloats = false, CancellationToken cancellation = default)
    {
        for (int count = MinPoints; ; count *= 2)
        {
            using var sum = new PairSum(device, count, inFloats, cancellation);
            double seconds = sum.ShortestTime();
            if (seconds > MinSeconds || count >= MaxPoints)
            {
                return sum.Pairs / seconds;
            }
        }
    }

    /// <summary>Returns the sum at each target.</summary>
    public double[] Run() => sum.Apply([(strengths, Coefficients: [])], inFloats)[0];

    public void Dispose() => memory.Dispose();

    private double ShortestTime()
    {
        double shortest = double.PositiveInfinity;
        for (int run = 0; run < Runs; run++)
        {
            long start = Stopwatch.GetTimestamp();
            Run();
            shortest = Math.Min(shortest, Stopwatch.GetElapsedTime(start).TotalSeconds);
        }

        return shortest;
    }
}
