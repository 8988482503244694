namespace GpuBim.Files;

/// <summary>Describes a shape that is not hollow by the keys from which <see cref="BodyFormat"/> makes it.</summary>
internal static class ShapeKeys
{
    /// <summary>Returns the value of "shape".</summary>
    public static string NameOf(Shape shape) => shape switch
    {
        MeshShape => "mesh",
        UnionShape => "union",
        RectangularSheet => "rectangle",
        _ => shape.GetType().Name.ToLowerInvariant(),
    };

    /// <summary>Returns the keys that hold numbers. A mesh and a union have none.</summary>
    public static (string Key, double[] Values)[] SizesOf(Shape shape) => shape switch
    {
        Sphere sphere => [("radius", [sphere.Radius])],
        Spheroid spheroid => [("a", [spheroid.A]), ("kappa", [spheroid.Kappa])],
        Ellipsoid { SemiAxes: Vector3D axes } => [("semiAxes", [axes.X, axes.Y, axes.Z])],
        Torus torus => [("majorRadius", [torus.MajorRadius]), ("minorRadius", [torus.MinorRadius])],
        Capsule capsule => [("radius", [capsule.Radius]), ("length", [capsule.Length])],
        Cylinder cylinder => [("radius", [cylinder.Radius]), ("length", [cylinder.Length])],
        Box { Size: Vector3D size } => [("size", [size.X, size.Y, size.Z])],
        Prism prism => [("sides", [prism.Sides]), ("radius", [prism.Radius]), ("length", [prism.Length])],
        Disc disc => [("radius", [disc.Radius])],
        RectangularSheet sheet => [("size", [sheet.SizeX, sheet.SizeY])],
        MeshShape or UnionShape => [],
        _ => throw new NotSupportedException($"A {shape.GetType().Name} cannot be written."),
    };
}
