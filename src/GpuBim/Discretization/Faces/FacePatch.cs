using System.Runtime.CompilerServices;
using GpuBim.Discretization.Surfaces;
using GpuBim.Geometry;
using GpuBim.Kernels.Charts;
using GpuBim.Kernels.Lanes;
using GpuBim.Numerics;

namespace GpuBim.Discretization.Faces;

/// <summary>
/// A face patch is a rectangle of a face, graded towards those sides of the face that it touches and that are edges.
/// </summary>
internal sealed class FacePatch(FacePart part) : Patch(part.HasApex)
{
    /// <summary>A line that is continued beyond its ends strays by no more than this factor for its bend.</summary>
    private const double MaxStraying = 4;

    private readonly Quadratic weightU = part.Face.WeightU.Restrict(part.Range.U.Middle, part.Range.U.Width / 2);
    private readonly Quadratic weightV = part.Face.WeightV.Restrict(part.Range.V.Middle, part.Range.V.Width / 2);
    private readonly Grading gradingU = part.Grading(Parameter.U);
    private readonly Grading gradingV = part.Grading(Parameter.V);

    public FacePart Part => part;

    public override Vector3D Anchor { get; } = part.At(0, 0);

    public override int UnionPart => part.Face.Part;

    public override ChartKind Kind => ChartKind.Face;

    protected override Quintic Quintic => field ??= new((a, b) => weightU.At(a) * weightV.At(b) * (part.At(a, b) - Anchor));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override ChartPoint At(double u, double v)
    {
        double a = gradingU.At(u);
        double b = gradingV.At(v);
        (Vector3D value, Vector3D alongU, Vector3D alongV) = Quintic.At(a, b);
        double overU = 1 / weightU.At(a);
        double overV = 1 / weightV.At(b);
        return new(
            overU * overV * value,
            overU * overV * gradingU.Slope(u) * (alongU - overU * weightU.Slope(a) * value),
            overU * overV * gradingV.Slope(v) * (alongV - overV * weightV.Slope(b) * value));
    }

    public override Vector3D NormalAt(ChartPoint point) =>
        (part.Face.IsReversed ? -1 : 1) * point.AlongU.Cross(point.AlongV).Unit();

    /// <summary>
    /// Estimates how far the patch reaches when it is continued to a Bernstein ellipse. There a graded parameter reaches x, and a
    /// line that bends by θ strays by θx²/4 more.
    /// </summary>
    public override double Reach(double ellipse)
    {
        double far = (ellipse + 1 / ellipse) / 2;
        double Along(Grading grading, Parameter parameter)
        {
            double x = Math.Abs(grading.At(-grading.End * far));
            return x * Math.Min(1 + part.Bend(parameter) * x / 2, MaxStraying);
        }

        return 0.5 + Math.Max(Along(gradingU, Parameter.U), Along(gradingV, Parameter.V));
    }

    public override bool EndsAtEdge(Parameter parameter) => part.EdgesOf(parameter) is not (false, false);

    public override bool EndsAtSeam(Parameter parameter) => part.Sides(parameter).Any(side => side.Turn <= Turns.Seam);

    public override double FromPart(Parameter parameter, int index, double x)
    {
        Grading ofPart = ((FacePatch)Split(parameter)[index]).GradingOf(parameter);
        return GradingOf(parameter).Inverse(part.PartsOf(parameter)[index].At(ofPart.At(x)));
    }

    public override void WriteChart(Span<double> record)
    {
        base.WriteChart(record);
        Write(record[(Chart.Maps + Chart.StrideU)..], gradingU, weightU);
        Write(record[(Chart.Maps + Chart.StrideV)..], gradingV, weightV);
    }

    /// <summary>Writes the grading and the weight of one parameter into a chart's record.</summary>
    public static void Write(Span<double> maps, Grading grading, Quadratic weight)
    {
        grading.Write(maps);
        new Vector3D(weight.C0, weight.C1, weight.C2).Write(maps, Cubic<Scalar>.Length);
    }

    protected override Patch[] Cut(Parameter parameter) => [.. part.Cut(parameter).Select(half => new FacePatch(half))];

    private Grading GradingOf(Parameter parameter) => parameter == Parameter.U ? gradingU : gradingV;
}
