using System.Runtime.CompilerServices;
using GpuBim.Discretization.Surfaces;
using GpuBim.Kernels.Charts;
using GpuBim.Kernels.Lanes;

namespace GpuBim.Discretization.Polar;

/// <summary>
/// Represents a pole on an ellipsoid, or on the hemisphere at an end of a capsule. Its point δ is c + A unit(direction + δ),
/// where A is the diagonal matrix of the semi-axes. Its cell is the part of the unit sphere that is nearer to it than to any
/// other pole.
/// </summary>
/// <param name="semiAxes">The diagonal of A.</param>
/// <param name="direction">The preimage of the pole on the unit sphere.</param>
/// <param name="center">c: zero for an ellipsoid, and on the z axis for the end of a capsule.</param>
internal sealed class EllipsoidPole(Vector3D semiAxes, Vector3D direction, Vector3D center = default) : Pole
{
    public Vector3D SemiAxes => semiAxes;

    public Vector3D Direction => direction;

    public Vector3D Center => center;

    /// <summary>Tells whether the ellipsoid is the whole body.</summary>
    public bool IsWholeBody => center == default;

    public override Vector3D Point => center + direction.Times(semiAxes);

    public override Vector3D Normal => direction.Over(semiAxes).Unit();

    public override ChartKind Kind => ChartKind.Ellipsoid;

    /// <summary>
    /// At this tangent of the angle from the pole, 35°, the two sides of a gap hardly face each other any more.
    /// </summary>
    public override double MaxCap => 0.7;

    public static EllipsoidPole OnEnd(Capsule capsule, Vector3D point, Vector3D normal) =>
        new(capsule.Radius * new Vector3D(1, 1, 1), normal, Math.CopySign(capsule.Length / 2, point.Z) * Vector3D.UnitZ);

    /// <summary>Returns another pole on the same surface.</summary>
    public EllipsoidPole Towards(Vector3D other) => new(semiAxes, other, center);

    public override double Curvature(Vector3D e, Vector3D f) =>
        Normal.Times(semiAxes).Length * e.Over(semiAxes).Dot(f.Over(semiAxes));

    public override Vector3D Coordinates(Vector3D tangent) => tangent.Over(semiAxes);

    /// <summary>
    /// Returns the walls of the cell. The equator of a hemisphere is halfway to the pole's own mirror image. A pole on it needs
    /// no wall there.
    /// </summary>
    public override Vector3D[] Walls(IReadOnlyList<Pole> poles)
    {
        IEnumerable<Vector3D> others = poles.OfType<EllipsoidPole>()
            .Where(other => other != this && other.Center == center)
            .Select(other => other.Direction);
        if (!IsWholeBody && direction.Z != 0)
        {
            others = others.Append(direction with { Z = -direction.Z });
        }

        return [.. others.Select(other => Bisector(other - direction))];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override ChartPoint Map(Vector3D delta, Vector3D alongU, Vector3D alongV)
    {
        Vector3D offset = OnUnitSphere(delta);
        Vector3D unit = direction + offset;
        double scale = 1 / unit.Dot(direction + delta);
        return new(
            offset.Times(semiAxes),
            scale * (alongU - unit.Dot(alongU) * unit).Times(semiAxes),
            scale * (alongV - unit.Dot(alongV) * unit).Times(semiAxes));
    }

    public override Vector3D NormalAt(ChartPoint point) => Gradient(point).Unit();

    /// <summary>Returns the area on the unit sphere for a unit of du dv, up to a constant factor.</summary>
    public double SolidAngle(ChartPoint point) => point.Jacobian / Gradient(point).Length;

    public override void WriteChart(Span<double> record)
    {
        direction.Write(record, Chart.Pole);
        semiAxes.Write(record, Chart.SemiAxes);
    }

    private Vector3D Gradient(ChartPoint point) => (direction + point.Offset.Over(semiAxes)).Over(semiAxes);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector3D OnUnitSphere(Vector3D delta)
    {
        Vec3<Scalar> offset = Chart.Offset<Scalar>(new(direction.X, direction.Y, direction.Z), new(delta.X, delta.Y, delta.Z));
        return new(offset.X.Value, offset.Y.Value, offset.Z.Value);
    }
}
