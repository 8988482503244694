using GpuBim.Discretization.Surfaces;
using GpuBim.Kernels.Charts;

namespace GpuBim.Discretization.Polar;

/// <summary>
/// A pole is a point of a shape about which its surface is smooth, with coordinates δ that are zero there. Polar patches are
/// polynomials δ(u, v), which the pole maps exactly onto the surface. All vectors are along the shape's own axes.
/// </summary>
internal abstract class Pole
{
    public abstract Vector3D Point { get; }

    /// <summary>Gets the outward unit normal at the point.</summary>
    public abstract Vector3D Normal { get; }

    /// <inheritdoc cref="Patch.Kind"/>
    public abstract ChartKind Kind { get; }

    /// <summary>Gets the largest |δ| that a cap may have, apart from the walls of its cell.</summary>
    public virtual double MaxCap => double.PositiveInfinity;

    /// <summary>
    /// Returns the pole at a point of a shape, where its faces have some normal; or null if it has no smooth chart there.
    /// </summary>
    public static Pole? At(Shape shape, Vector3D point, Vector3D normal) => shape switch
    {
        HollowShape hollow => At(hollow.Solid, point, normal),
        Ellipsoid ellipsoid => new EllipsoidPole(ellipsoid.SemiAxes, normal.Times(ellipsoid.SemiAxes).Unit()),
        Torus torus => TubePole.OnTorus(torus, point, normal),
        Capsule capsule when Math.Abs(point.Z) > capsule.Length / 2 => EllipsoidPole.OnEnd(capsule, point, normal),
        Capsule capsule => TubePole.OnCylinder(capsule.Radius, capsule.Length, point),
        Cylinder cylinder when Math.Abs(point.Z) < cylinder.Length / 2 =>
            TubePole.OnCylinder(cylinder.Radius, cylinder.Length, point),
        _ => PlanePole.At(shape, point, normal),
    };

    /// <summary>Returns the second fundamental form, for two tangents at the point.</summary>
    public abstract double Curvature(Vector3D e, Vector3D f);

    /// <summary>Returns the δ of a small step along a tangent.</summary>
    public abstract Vector3D Coordinates(Vector3D tangent);

    /// <summary>
    /// Returns the walls of the pole's cell, which is the part of the surface that its polar patches cover, given all the poles
    /// of the body. Each wall is a vector g, and the cell is where g·δ ≤ 1 for all of them.
    /// </summary>
    public abstract Vector3D[] Walls(IReadOnlyList<Pole> poles);

    /// <summary>Returns the vector from the pole to the point δ, and its derivatives, given those of δ.</summary>
    public abstract ChartPoint Map(Vector3D delta, Vector3D alongU, Vector3D alongV);

    /// <summary>Returns the outward unit normal at a point of the cell.</summary>
    public virtual Vector3D NormalAt(ChartPoint point)
    {
        Vector3D normal = point.AlongU.Cross(point.AlongV).Unit();
        return normal.Dot(Normal) > 0 ? normal : -normal;
    }

    /// <summary>Writes what the record of a chart needs besides its polynomial; see <see cref="Chart"/>.</summary>
    public abstract void WriteChart(Span<double> record);

    /// <summary>Returns the wall that bisects the vector from the pole to another point.</summary>
    protected static Vector3D Bisector(Vector3D toOther) => 2 * toOther / toOther.LengthSquared;
}
