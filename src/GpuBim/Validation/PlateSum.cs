using GpuBim.Devices;
using GpuBim.Kernels.Launching;
using GpuBim.Operators;
using GpuBim.Operators.Sums;

namespace GpuBim.Validation;

/// <summary>Checks a device's fast multipole method on the potential just above a plate of point charges.</summary>
internal static class PlateSum
{
    /// <summary>A patch is 2 × 4 points of a unit grid, so the points above it are one block of targets.</summary>
    private const int PatchWidth = 2, PatchHeight = Block.Size / PatchWidth;

    /// <summary>The plate is 64 × 64 points. That is chosen to be quick, yet to need expansions at the accuracy below.</summary>
    private const int PatchesAcross = 32, Patches = 512;

    /// <summary>Both devices make the same truncation error, so a loose accuracy does not weaken the comparison.</summary>
    private const double Accuracy = 1e-3;

    /// <summary>
    /// Returns the largest relative difference between the sum on the job's device and that on another device in doubles. It is
    /// NaN if any value is.
    /// </summary>
    public static double Difference(Job job, bool inFloats, Device other)
    {
        double[] found = Potentials(job, inFloats);
        double[] expected = Potentials(job with { Device = other }, inFloats: false);
        double largest = 0;
        for (int k = 0; k < found.Length; k++)
        {
            largest = Math.Max(largest, Math.Abs(found[k] / expected[k] - 1));
        }

        return largest;
    }

    private static double[] Potentials(Job job, bool inFloats)
    {
        Vector3D[] points = [.. Enumerable.Range(0, Patches * Block.Size).Select(Point)];
        Vector3D[] above = Array.ConvertAll(points, point => point + Vector3D.UnitZ);
        double[] charges = Array.ConvertAll(points, point => 1 + point.X);

        // The single layer uses neither normals nor directions.
        var sources = SourcePoints.OfOneBody(Block.Size, points, normals: []);
        var targets = TargetPoints.AllFar(above, directions: []);
        var kind = new SumKind(LayerForm.SingleLayer, Columns: 1, Accuracy);
        using var memory = new DeviceScope(job.Device);
        var sum = new PatchSum(sources, targets, nearWeights: memory.Allocate(1), kind, memory, job);
        return sum.Apply([(charges, Coefficients: [])], inFloats)[0];
    }

    private static Vector3D Point(int index)
    {
        (int patch, int point) = Math.DivRem(index, Block.Size);
        int x = PatchWidth * (patch % PatchesAcross) + point % PatchWidth;
        int y = PatchHeight * (patch / PatchesAcross) + point / PatchWidth;
        return new(x, y, 0);
    }
}
