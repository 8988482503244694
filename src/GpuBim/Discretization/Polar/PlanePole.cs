using GpuBim.Discretization.Faces;
using GpuBim.Discretization.Surfaces;
using GpuBim.Kernels.Charts;
using GpuBim.Numerics;

namespace GpuBim.Discretization.Polar;

/// <summary>
/// Represents a pole on a flat side of a shape, where δ is simply the vector from it. Its cell is the part of the side's interior
/// that is nearer to it than to any other pole.
/// </summary>
internal sealed class PlanePole(FlatSide side, Vector3D point) : Pole
{
    public FlatSide Side => side;

    public override Vector3D Point => point;

    public override Vector3D Normal => side.Normal;

    public override ChartKind Kind => ChartKind.Face;

    public static new PlanePole? At(Shape shape, Vector3D point, Vector3D normal) =>
        FlatSide.At(shape, point, normal) is FlatSide side ? new(side, point) : null;

    /// <summary>Returns those of a body's poles that lie on the same side as this one, itself included.</summary>
    public PlanePole[] OnSameSide(IReadOnlyList<Pole> poles) =>
        [.. poles.OfType<PlanePole>().Where(other => other.Side.Faces[0] == side.Faces[0])];

    public override double Curvature(Vector3D e, Vector3D f) => 0;

    public override Vector3D Coordinates(Vector3D tangent) => tangent - tangent.Dot(Normal) * Normal;

    public override Vector3D[] Walls(IReadOnlyList<Pole> poles)
    {
        PlanePole[] fellows = OnSameSide(poles);
        HalfPlane[] interior = side.Interior([.. fellows.Select(pole => pole.Point)]);
        return
        [
            .. interior.Select(line => line.Outward / line.Clearance(point)),
            .. fellows.Where(other => other != this).Select(other => Bisector(other.Point - point)),
        ];
    }

    public override ChartPoint Map(Vector3D delta, Vector3D alongU, Vector3D alongV) => new(delta, alongU, alongV);

    public override void WriteChart(Span<double> record)
    {
        FacePatch.Write(record[(Chart.Maps + Chart.StrideU)..], Grading.None, Quadratic.One);
        FacePatch.Write(record[(Chart.Maps + Chart.StrideV)..], Grading.None, Quadratic.One);
    }
}
