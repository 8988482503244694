using GpuBim.Kernels.Near;
using GpuBim.Numerics;

namespace GpuBim.Discretization.Surfaces;

/// <summary>Holds the points of a rectangle of a patch at which a <see cref="KernelTail"/> is measured.</summary>
internal sealed class LineSamples
{
    /// <summary>The lines lie at these values of the other parameter, on [−1, 1].</summary>
    private static readonly double[] Levels =
        [.. Enumerable.Range(0, KernelTail.Lines).Select(line => 2.0 * line / (KernelTail.Lines - 1) - 1)];

    public LineSamples(Patch patch, Rectangle part)
    {
        Center = patch.At(part.U.Middle, part.V.Middle).Offset;
        Vector3D[] alongU = patch.OnGrid(part.U.At(TailGrid.Points), part.V.At(Levels));
        Vector3D[] alongV = patch.OnGrid(part.U.At(Levels), part.V.At(TailGrid.Points));
        double farthest = 0;
        for (int k = 0; k < alongU.Length; k++)
        {
            farthest = double.MaxNative(farthest, (alongU[k] - Center).LengthSquared);
            farthest = double.MaxNative(farthest, (alongV[k] - Center).LengthSquared);
        }

        Radius = Math.Sqrt(farthest);
        double scale = 1 / Radius;
        for (int line = 0, k = 0; line < KernelTail.Lines; line++)
        {
            for (int m = 0; m < KernelTail.Points; m++, k++)
            {
                (scale * (alongU[m * KernelTail.Lines + line] - Center)).Write(Values, 3 * k);
                (scale * (alongV[k] - Center)).Write(Values, KernelTail.LinesLength + 3 * k);
            }
        }
    }

    /// <summary>Gets the offset of the middle of the rectangle from the patch's anchor.</summary>
    public Vector3D Center { get; }

    /// <summary>Gets the distance from the centre to the farthest sample.</summary>
    public double Radius { get; }

    /// <summary>Gets the samples in the layout of <see cref="KernelTail"/>.</summary>
    public double[] Values { get; } = new double[2 * KernelTail.LinesLength];
}
