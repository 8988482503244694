using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using GpuBim.Kernels.Charts;
using GpuBim.Kernels.Lanes;
using GpuBim.Kernels.Launching;
using GpuBim.Kernels.Near;
using GpuBim.Numerics;

namespace GpuBim.Discretization.Surfaces;

/// <summary>Finds the points of rectangles of a patch at which a <see cref="KernelTail"/> is measured.</summary>
internal sealed unsafe class LineSamples
{
    /// <summary>The record has the rows of a target at the patch's anchor, which are zero, and then the chart.</summary>
    private const int ChartAt = NearTarget.Length;

    private readonly double[] record = new double[ChartAt + Chart.Length];
    private readonly ChartKind kind;

    public LineSamples(Patch patch)
    {
        patch.WriteChart(record.AsSpan(ChartAt));
        kind = patch.Kind;
    }

    /// <summary>
    /// Writes the <see cref="KernelTail.SamplesLength"/> doubles of a rectangle, given the point at its middle.
    /// </summary>
    public void Write(Rectangle part, in ChartPoint middle, Span<double> samples)
    {
        middle.Offset.Write(samples[..KernelTail.SamplesLength], KernelTail.Center);
        samples[KernelTail.Scale] = 1 / SizeOf(part, middle);
        fixed (double* start = samples)
        {
            WriteLines(part.U, part.V, Chart.StrideV, new(start), KernelTail.AlongU);
            WriteLines(part.V, part.U, Chart.StrideU, new(start), KernelTail.AlongV);
        }
    }

    /// <summary>Estimates the distance from the middle of a rectangle to its corners.</summary>
    public static double SizeOf(Rectangle part, in ChartPoint middle) =>
        Math.Sqrt((part.U.Width * middle.AlongU).LengthSquared + (part.V.Width * middle.AlongV).LengthSquared) / 2;

    /// <summary>Returns the distance from the centre of some samples to the farthest of them.</summary>
    public static double RadiusOf(ReadOnlySpan<double> samples)
    {
        double farthest = 0;
        for (int line = KernelTail.AlongU; line < KernelTail.SamplesLength; line += KernelTail.LineLength)
        {
            for (int at = line; at < line + KernelTail.Points; at++)
            {
                var point = new Vector3D(samples[at], samples[at + KernelTail.Points], samples[at + 2 * KernelTail.Points]);
                farthest = double.MaxNative(farthest, point.LengthSquared);
            }
        }

        return Math.Sqrt(farthest) / samples[KernelTail.Scale];
    }

    private void WriteLines(Interval along, Interval across, int outerStride, HostView<Lane256> samples, int first)
    {
        switch (kind)
        {
            case ChartKind.Ellipsoid:
                WriteLines<EllipsoidIntegrand<Lane256>>(along, across, outerStride, samples, first);
                break;
            case ChartKind.Face:
                WriteLines<FaceIntegrand<Lane256>>(along, across, outerStride, samples, first);
                break;
            default:
                WriteLines<TubeIntegrand<Lane256>>(along, across, outerStride, samples, first);
                break;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteLines<TIntegrand>(Interval along, Interval across, int outerStride, HostView<Lane256> samples, int first)
        where TIntegrand : struct, INearIntegrand<Lane256>
    {
        fixed (double* start = record, points = TailGrid.Points)
        {
            var chart = new HostView<Lane256>(start);
            TIntegrand integrand = default;
            integrand.Load(chart, target: 0, ChartAt, outerStride);
            for (int line = 0; line < KernelTail.Lines; line++)
            {
                integrand.Fix(chart, ChartAt, outerStride, across.At(2.0 * line / (KernelTail.Lines - 1) - 1));
                WriteLine(ref integrand, along, new(points), samples, first + line * KernelTail.LineLength);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void WriteLine<TIntegrand>(
        ref TIntegrand integrand, Interval along, HostView<Lane256> points, HostView<Lane256> samples, int line)
        where TIntegrand : struct, INearIntegrand<Lane256>
    {
        Vec3<Lane256> center = Vec3<Lane256>.Shared(samples, KernelTail.Center);
        Lane256 scale = samples[KernelTail.Scale];
        for (int m = 0; m < KernelTail.Points; m += Vector256<double>.Count)
        {
            Separation<Lane256> toAnchor = integrand.Apart(Lane256.MultiplyAdd(along.Width / 2, points.Load(m), along.Middle));
            Vec3<Lane256> sample = scale * ((Lane256)(-1.0) / toAnchor.Denominator * toAnchor.Numerator - center);
            samples.Store(line + m, sample.X);
            samples.Store(line + m + KernelTail.Points, sample.Y);
            samples.Store(line + m + 2 * KernelTail.Points, sample.Z);
        }
    }
}

/// <summary>Holds the <see cref="LineSamples"/> of a whole patch.</summary>
internal sealed class PatchSamples
{
    public PatchSamples(Patch patch)
    {
        ChartPoint middle = patch.At(0, 0);
        new LineSamples(patch).Write(Rectangle.Whole, middle, Values);
        Center = middle.Offset;
        Radius = LineSamples.RadiusOf(Values);
    }

    /// <summary>Gets the offset of the middle of the patch from its anchor.</summary>
    public Vector3D Center { get; }

    /// <summary>Gets the distance from the centre to the farthest sample.</summary>
    public double Radius { get; }

    /// <summary>Gets the samples in the layout of <see cref="KernelTail"/>.</summary>
    public double[] Values { get; } = new double[KernelTail.SamplesLength];
}
