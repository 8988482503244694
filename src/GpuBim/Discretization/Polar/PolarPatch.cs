using System.Runtime.CompilerServices;
using GpuBim.Geometry;
using GpuBim.Kernels.Charts;
using GpuBim.Kernels.Lanes;
using GpuBim.Numerics;

namespace GpuBim.Discretization.Polar;

/// <summary>
/// A curved quadrilateral c + A unit(pole + δ(u, v)) of an ellipsoid. The polynomial δ only lays out the parameters: the
/// normalisation puts every point exactly on the surface.
/// </summary>
/// <param name="anchor">The pole, and the body.</param>
/// <param name="delta">δ.</param>
/// <param name="hasApex">Whether the side u = −1 is the pole itself.</param>
internal sealed class PolarPatch(PoleAnchor anchor, Quintic delta, bool hasApex) : Patch(hasApex)
{
    public override PoleAnchor Anchor => anchor;

    public override Rotation Axes => Surface.Orientation;

    public PlacedEllipsoid Surface => anchor.Surface;

    protected override Quintic Quintic => delta;

    /// <summary>The preimage of a point on the unit sphere, measured from the pole. Its Jacobian is dΩ/(du dv).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ChartPoint OnSphere(double u, double v)
    {
        (Vector3D value, Vector3D alongU, Vector3D alongV) = delta.At(u, v);
        Vector3D offset = Offset(value), unit = anchor.Pole + offset;
        double scale = 1 / unit.Dot(anchor.Pole + value);
        return new(offset, scale * (alongU - unit.Dot(alongU) * unit), scale * (alongV - unit.Dot(alongV) * unit));
    }

    /// <summary>The preimages of the points of the <see cref="TailGrid"/> on a rectangle.</summary>
    public ChartPoint[] SamplesOnSphere(Rectangle part)
    {
        var samples = new ChartPoint[TailGrid.Count];
        for (int k = 0; k < samples.Length; k++)
        {
            (double u, double v) = part.Sample(k);
            samples[k] = OnSphere(u, v);
        }

        return samples;
    }

    public override ChartPoint At(double u, double v)
    {
        (ChartPoint point, Vector3D axes) = (OnSphere(u, v), Surface.SemiAxes);
        return new(point.Offset.Times(axes), point.AlongU.Times(axes), point.AlongV.Times(axes));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Vector3D[] Samples(Rectangle part)
    {
        (Vector3D[] samples, Vector3D axes) = (delta.OnGrid(part.U.Samples(), part.V.Samples()), Surface.SemiAxes);
        foreach (ref Vector3D sample in samples.AsSpan())
        {
            sample = Offset(sample).Times(axes);
        }

        return samples;
    }

    public override (Node Node, Vector3D Displacement) NodeAt(double u, double v, double weight)
    {
        ChartPoint point = OnSphere(u, v);
        Vector3D unit = anchor.Pole + point.Offset, normal = Surface.AreaNormal(unit);
        double solidAngle = weight * point.Jacobian;
        return (
            new(Surface.Map(unit), normal.Unit(), weight * (1 + Taper * u), solidAngle * normal.Length, solidAngle),
            Surface.Map(point.Offset));
    }

    /// <summary>A flat patch reaches ρ/2, and a quarter of a circle up to 2ρ.</summary>
    public override double Reach(double ellipse) => 2 * ellipse;

    /// <summary>A rectangle of this patch as a patch of its own.</summary>
    public PolarPatch Restrict(Rectangle part) =>
        new(anchor, new Quintic((u, v) => delta.At(part.U.At(u), part.V.At(v)).Value), HasApex && part.U.Start == -1)
        {
            InNarrowGap = InNarrowGap,
        };

    public override void WriteChart(Span<double> record)
    {
        base.WriteChart(record);
        anchor.Pole.Write(record, Chart.Pole);
        Surface.SemiAxes.Write(record, Chart.SemiAxes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector3D Offset(Vector3D value)
    {
        Vector3D pole = anchor.Pole;
        Vec3<Scalar> lanes = Chart.Offset<Scalar>(new(pole.X, pole.Y, pole.Z), new(value.X, value.Y, value.Z));
        return new(lanes.X.Value, lanes.Y.Value, lanes.Z.Value);
    }
}
