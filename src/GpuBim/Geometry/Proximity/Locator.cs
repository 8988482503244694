namespace GpuBim.Geometry;

/// <summary>Finds the nearest point of a shape, in the shape's own coordinates.</summary>
internal abstract class Locator
{
    public static Locator For(Shape shape) =>
        shape is Ellipsoid ellipsoid ? new EllipsoidLocator(ellipsoid.SemiAxes)
        : shape.Meridian is { } arcs ? new MeridianLocator([.. arcs])
        : new TileLocator(shape.Tiling);

    public abstract NearestPoint Nearest(Vector3D point);

    /// <summary>Unsigned, and good to a tenth.</summary>
    public virtual double Distance(Vector3D point) => Math.Abs(Nearest(point).Distance);
}
