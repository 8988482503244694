using GpuBim.Devices;
using GpuBim.Kernels.Launching;
using GpuBim.Kernels.Operators;

namespace GpuBim.Validation;

/// <summary>The far part of the matvec alone, between points on two spheres: the measure of a device's throughput.</summary>
internal sealed class PairSum : IDisposable
{
    private readonly Device device;
    private readonly DeviceScope memory;
    private readonly MatvecLayout layout;
    private readonly Operands<DeviceBuffer> operands;

    /// <summary>Sets up so many unit sources, and as many targets; the count is a multiple of the block size.</summary>
    public PairSum(Device device, int count)
    {
        (this.device, memory) = (device, new DeviceScope(device));
        int blocks = count / Block.Size, chunks = Math.Min((device.ItemsToFill - 1) / count + 1, blocks);
        layout = new(count, nodesPerPatch: 1, blocks, images: 1, chunks, groups: 1);
        var geometry = new double[2 * count * MatvecLayout.PointLength];
        for (int k = 0; k < count; k++)
        {
            int row = (count + k - k % Block.Size) * MatvecLayout.PointLength + k % Block.Size;
            Source(k, count).Write(geometry, k * MatvecLayout.PointLength);
            Target(k, count).Write(geometry, row, Block.Size);
            Target(k, count).Unit().Write(geometry, row + 3 * Block.Size, Block.Size);
        }

        int RangeAt(int chunk) => 3 * layout.Tasks + 2 * chunk;
        double[] Task(int task) => [RangeAt(task / blocks), RangeAt(task / blocks + 1), RangeAt(task / blocks + 1)];
        double[] Range(int chunk) => [(long)chunk * count / chunks, (chunk + 1L) * count / chunks];
        DeviceBuffer plan = memory.Upload(
            [.. Enumerable.Range(0, layout.Tasks).SelectMany(Task), .. Enumerable.Range(0, chunks).SelectMany(Range)]);
        double[] ones = [.. Enumerable.Repeat(1.0, 2 * count)];
        operands = new(memory.Upload(geometry), plan, plan, memory.Upload(ones), memory.Allocate(chunks * count));
    }

    public double Pairs => (double)layout.Sources * layout.Sources;

    /// <summary>Point k of a Fibonacci spiral on the unit sphere.</summary>
    public static Vector3D Source(int k, int count)
    {
        double z = 1 - (2 * k + 1.0) / count, r = Math.Sqrt(1 - z * z);
        (double sin, double cos) = double.SinCosPi(k * (Math.Sqrt(5) - 1));
        return new(r * cos, r * sin, z);
    }

    /// <summary>Its normal is radial.</summary>
    public static Vector3D Target(int k, int count) => 2 * Source(k, count);

    public void Run(CancellationToken cancellation = default) =>
        device.Launch(new Matvec<TargetNormal, OneColumn>(layout), operands, layout.Tasks, Pairs, cancellation);

    /// <summary>The sum at each target, after a run.</summary>
    public double[] Result()
    {
        var parts = new double[layout.Chunks * layout.Sources];
        operands.Output.Read(parts);
        double Total(int k) => Enumerable.Range(0, layout.Chunks).Sum(c => parts[c * layout.Sources + k]);
        return [.. Enumerable.Range(0, layout.Sources).Select(Total)];
    }

    public void Dispose() => memory.Dispose();
}
