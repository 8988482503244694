using System.Runtime.CompilerServices;
using GpuBim.Geometry;
using GpuBim.Kernels.Charts;
using GpuBim.Kernels.Lanes;
using GpuBim.Numerics;

namespace GpuBim.Discretization.Faces;

/// <summary>
/// A rectangle of a <see cref="Face"/>, graded towards those sides of the face that it touches and that are edges.
/// </summary>
internal sealed class FacePatch : Patch
{
    private readonly FacePart part;
    private readonly Vector3D middle;
    private readonly Quadratic weightU, weightV;
    private readonly Grading gradingU, gradingV;

    public FacePatch(FacePart part, Conductor body)
        : base(part.Face.HasApex && part.Range.U.Start == -1)
    {
        (Face face, (Interval u, Interval v)) = (part.Face, part.Range);
        (this.part, middle, Axes) = (part, part.At(0, 0), body.Orientation);
        Anchor = new(part.Body, body.Center, Axes.Apply(middle));
        (weightU, weightV) = (face.WeightU.Restrict(u.Middle, u.Width / 2), face.WeightV.Restrict(v.Middle, v.Width / 2));
        (gradingU, gradingV) = (part.Grading(Parameter.U), part.Grading(Parameter.V));
        Quintic = new((a, b) => weightU.At(a) * weightV.At(b) * (part.At(a, b) - middle));
    }

    public override Anchor Anchor { get; }

    public override Rotation Axes { get; }

    public FacePart Part => part;

    protected override Quintic Quintic { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override ChartPoint At(double u, double v)
    {
        (double a, double b) = (gradingU.At(u), gradingV.At(v));
        (Vector3D value, Vector3D alongU, Vector3D alongV) = Quintic.At(a, b);
        (double overU, double overV) = (1 / weightU.At(a), 1 / weightV.At(b));
        return new(
            overU * overV * value,
            overU * overV * gradingU.Slope(u) * (alongU - overU * weightU.Slope(a) * value),
            overU * overV * gradingV.Slope(v) * (alongV - overV * weightV.Slope(b) * value));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override Vector3D[] Samples(Rectangle part)
    {
        (double[] a, double[] b) = (part.U.Samples(), part.V.Samples());
        for (int m = 0; m < TailGrid.Side; m++)
        {
            (a[m], b[m]) = (gradingU.At(a[m]), gradingV.At(b[m]));
        }

        Vector3D[] samples = Quintic.OnGrid(a, b);
        for (int k = 0; k < samples.Length; k++)
        {
            samples[k] = 1 / (weightU.At(a[k / TailGrid.Side]) * weightV.At(b[k % TailGrid.Side])) * samples[k];
        }

        return samples;
    }

    public override (Node Node, Vector3D Displacement) NodeAt(double u, double v, double weight)
    {
        ChartPoint point = At(u, v);
        Vector3D normal = Axes.Apply(point.AlongU.Cross(point.AlongV)), displacement = Axes.Apply(point.Offset);
        return (new(Anchor.Shift + displacement, normal.Unit(), weight * (1 + Taper * u), weight * normal.Length), displacement);
    }

    /// <summary>
    /// On the ellipse a parameter reaches x, after its grading. A line that bends by θ then strays by θx²/4 more.
    /// </summary>
    public override double Reach(double ellipse)
    {
        double far = (ellipse + 1 / ellipse) / 2;
        double Along(Grading grading, Parameter parameter)
        {
            double x = Math.Abs(grading.At(-grading.End * far));
            return x * Math.Min(1 + part.Bend(parameter) * x / 2, 4);
        }

        return 0.5 + Math.Max(Along(gradingU, Parameter.U), Along(gradingV, Parameter.V));
    }

    public override void WriteChart(Span<double> record)
    {
        base.WriteChart(record);
        Write(record[(Chart.Maps + Chart.StrideU)..], gradingU, weightU);
        Write(record[(Chart.Maps + Chart.StrideV)..], gradingV, weightV);

        static void Write(Span<double> values, Grading grading, Quadratic weight)
        {
            grading.Write(values);
            new Vector3D(weight.C0, weight.C1, weight.C2).Write(values, Cubic<Scalar>.Length);
        }
    }
}
