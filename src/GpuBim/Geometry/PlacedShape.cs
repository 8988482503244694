namespace GpuBim.Geometry;

/// <summary>A shape where it lies in a scene. The orientation may include a reflection.</summary>
internal readonly record struct PlacedShape(Shape Shape, Vector3D Center, Rotation Orientation)
{
    /// <summary>The same body, for a shape that is known to be an ellipsoid.</summary>
    public PlacedEllipsoid AsEllipsoid => new((Ellipsoid)Shape, Center, Orientation);

    public Vector3D ToScene(Vector3D own) => Center + Orientation.Apply(own);

    /// <inheritdoc cref="Shape.WithoutSpin"/>
    public Vector3D WithoutSpin(Vector3D torque) => Orientation.Apply(Shape.WithoutSpin(Orientation.Undo(torque)));

    public Vector3D ToOwn(Vector3D point) => Orientation.Undo(point - Center);
}
