namespace GpuBim.Geometry;

/// <summary>A shape where it lies in a scene. The orientation may include a reflection.</summary>
internal readonly record struct PlacedShape(Shape Shape, Vector3D Center, Rotation Orientation)
{
    public Vector3D ToScene(Vector3D own) => Center + Orientation.Apply(own);

    public Vector3D ToOwn(Vector3D point) => Orientation.Undo(point - Center);
}
