using GpuBim.Devices;
using GpuBim.Kernels.Launching;
using GpuBim.Operators;
using GpuBim.Operators.Sums;

namespace GpuBim.Validation;

/// <summary>The potential of a charged plate just above it: a small sum that still goes through expansions.</summary>
internal static class PlateSum
{
    /// <summary>The largest relative difference between the sum on a device and that on another in doubles.</summary>
    public static double Difference(Job job, bool inFloats, Device other) =>
        Potentials(job, inFloats).Zip(Potentials(job with { Device = other }, false), (a, b) => Math.Abs(a / b - 1))
            .Aggregate(Math.Max);

    private static double[] Potentials(Job job, bool inFloats)
    {
        // Each cell is 2 × 4 points, and is both a patch and a block.
        const int Cells = 512, Across = 32;
        static Vector3D Point(int cell, int k) => new(2 * (cell % Across) + k % 2, 4 * (cell / Across) + k / 2, 0);
        Vector3D[] points = [.. Enumerable.Range(0, Cells * Block.Size).Select(k => Point(k / Block.Size, k % Block.Size))];
        Vector3D[] above = Array.ConvertAll(points, point => point + Vector3D.UnitZ);
        double[] charges = Array.ConvertAll(points, point => 1 + point.X);
        using var memory = new DeviceScope(job.Device);
        var sum = new PatchSum(
            SourcePoints.OfOneBody(Block.Size, points, points),
            TargetPoints.AllFar(above, above),
            memory.Allocate(1),
            new(LayerForm.SingleLayer, Columns: 1, Accuracy: 1e-3),
            memory,
            job);
        return sum.Apply([(charges, [])], inFloats)[0];
    }
}
