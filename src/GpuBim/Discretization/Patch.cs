using System.Runtime.CompilerServices;
using GpuBim.Geometry;
using GpuBim.Kernels.Charts;
using GpuBim.Kernels.Lanes;
using GpuBim.Numerics;

namespace GpuBim.Discretization;

/// <summary>A point v of the unit sphere, as v − pole, and the derivatives of v in the patch's parameters.</summary>
internal readonly record struct ChartPoint(Vector3D Offset, Vector3D AlongU, Vector3D AlongV)
{
    /// <summary>dΩ/(du dv).</summary>
    public double SolidAngle => AlongU.Cross(AlongV).Length;
}

/// <summary>
/// A curved quadrilateral c + A unit(pole + δ(u, v)) of an ellipsoid. The polynomial δ only lays out the parameters: the
/// normalisation puts every point exactly on the surface.
/// </summary>
/// <param name="anchor">The pole, and the body.</param>
/// <param name="delta">δ.</param>
/// <param name="hasApex">Whether the side u = −1 is the pole itself.</param>
internal sealed class Patch(Anchor anchor, Quintic delta, bool hasApex)
{
    /// <summary>
    /// Charge per unit du dv is (1 + Taper × u) times a polynomial, so that it vanishes at an apex as the area does. Otherwise σ
    /// could grow like 1/r there: in a gap that is a point source which no node sees, and it costs a factor 1/√gap in accuracy.
    /// </summary>
    public double Taper => hasApex ? 1 : 0;

    public Anchor Anchor => anchor;

    /// <summary>See <see cref="NodeSet.Roughness"/>.</summary>
    public bool InNarrowGap { get; init; }

    public int Body => anchor.Body;

    public PlacedEllipsoid Surface => anchor.Surface;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ChartPoint At(double u, double v)
    {
        (Vector3D value, Vector3D alongU, Vector3D alongV) = delta.At(u, v);
        Vector3D pole = anchor.Pole;
        Vec3<Scalar> lanes = Chart.Offset<Scalar>(new(pole.X, pole.Y, pole.Z), new(value.X, value.Y, value.Z));
        var offset = new Vector3D(lanes.X.Value, lanes.Y.Value, lanes.Z.Value);
        Vector3D unit = pole + offset;
        double scale = 1 / unit.Dot(pole + value);
        return new(offset, scale * (alongU - unit.Dot(alongU) * unit), scale * (alongV - unit.Dot(alongV) * unit));
    }

    /// <summary>The points of the <see cref="TailGrid"/> on a rectangle.</summary>
    public ChartPoint[] Samples(Rectangle part)
    {
        var samples = new ChartPoint[TailGrid.Count];
        for (int k = 0; k < samples.Length; k++)
        {
            (double u, double v) = part.Sample(k);
            samples[k] = At(u, v);
        }

        return samples;
    }

    /// <summary>A rectangle of this patch as a patch of its own.</summary>
    public Patch Restrict(Rectangle part) =>
        new(anchor, new Quintic((u, v) => delta.At(part.U.At(u), part.V.At(v)).Value), hasApex && part.U.Start == -1)
        {
            InNarrowGap = InNarrowGap,
        };

    /// <summary>The record that the kernels read; see <see cref="Chart"/>.</summary>
    public void WriteChart(Span<double> record)
    {
        int at = 0;
        foreach (Vector3D vector in delta.Coefficients.Append(anchor.Pole).Append(Surface.SemiAxes))
        {
            vector.Write(record, at);
            at += 3;
        }

        record[Chart.Taper] = Taper;
    }
}
