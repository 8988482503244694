using GpuBim.Geometry.Distances;

namespace GpuBim.Geometry.Trimming;

/// <summary>A wall is a smooth surface that holds a part of an obstacle's surface, and may go on beyond that.</summary>
/// <param name="Level">The signed distance from it.</param>
/// <param name="Center">The centre of a ball that holds the part.</param>
/// <param name="Radius">The radius of that ball.</param>
internal sealed record Wall(Func<Vector3D, double> Level, Vector3D Center, double Radius)
{
    /// <summary>
    /// Gets the share of its length by which an arc may miss the wall. Several faces may have the same plane or circle, so by
    /// default that is too little for a second cut to notice.
    /// </summary>
    public double MaxMiss { get; init; } = 1e-8;

    public static Wall Plane(Vector3D point, Vector3D normal, double radius) => new(x => (x - point).Dot(normal), point, radius);
}

/// <summary>An obstacle is what may bury a part of a surface: another part of a union, or the ground.</summary>
/// <param name="Nearest">The nearest point of it, with the signed distance.</param>
/// <param name="Walls">The walls that its surface lies on.</param>
/// <param name="Size">Its half-thickness.</param>
internal sealed record Obstacle(Func<Vector3D, NearestPoint> Nearest, Lazy<Wall[]> Walls, double Size)
{
    /// <summary>
    /// A curved wall may have kinks, which no arc follows closely. The slit or the overlap that this share leaves is in a surface
    /// that is otherwise exact, and changes a capacitance only by its square.
    /// </summary>
    private const double MissOfCurvedWall = 1e-5;

    /// <summary>Gets whether it is a sheet or a shell, which buries only what lies in it.</summary>
    public bool IsThin { get; init; }

    /// <summary>Gets whether a surface that it shares with the one being trimmed is its own.</summary>
    public bool OwnsSharedSurface { get; init; }

    /// <summary>Gets the turn that marks the seams with it, if that is not the angle of the groove.</summary>
    public double? TurnAtSeam { get; init; }

    public static Obstacle Of(PlacedShape part) =>
        new(point => part.Nearest(point), new(() => [.. WallsOf(part)]), part.Shape.InnerRadius) { IsThin = part.Shape.IsThin };

    /// <summary>Returns the half-space below a height along a unit vector.</summary>
    public static Obstacle Below(Vector3D up, double level)
    {
        Wall plane = Wall.Plane(level * up, up, double.PositiveInfinity);
        NearestPoint Nearest(Vector3D point) => new(point - plane.Level(point) * up, up, plane.Level(point));
        return new(Nearest, new(() => [plane]), double.PositiveInfinity) { OwnsSharedSurface = true };
    }

    /// <summary>Returns the lesser of its half-thickness and a shape's, which sets the tolerances between them.</summary>
    public double SizeWith(Shape shape) => Math.Min(shape.InnerRadius, Size);

    /// <summary>
    /// Each flat face lies on a plane, and all curved ones on one wall. Where a sheet shares its plane with another face, the
    /// planes that stand on its straight edges cut that.
    /// </summary>
    private static IEnumerable<Wall> WallsOf(PlacedShape part)
    {
        Shape solid = part.Shape.Filled;
        foreach (Face face in solid.Faces)
        {
            if (face.PlaneNormal is not Vector3D normal)
            {
                continue;
            }

            Vector3D[] corners = face.Corners;
            double radius = corners.Max(corner => (corner - face.At(0, 0)).Length);
            yield return Wall.Plane(part.ToScene(face.At(0, 0)), part.Orientation.Apply(normal), radius);
            foreach (Side edge in face.Sides.Where(side => solid is not Disc && side.Turn == Turns.FreeEdge))
            {
                Vector3D along = edge.At(1) - edge.At(-1);
                Vector3D across = part.Orientation.Apply(along.Cross(normal).Unit());
                yield return Wall.Plane(part.ToScene(edge.At(0)), across, along.Length / 2);
            }
        }

        static double FromAxis(Vector3D point) => double.Hypot(point.X, point.Y);
        Func<Vector3D, double>? curved = solid switch
        {
            Cylinder cylinder => point => FromAxis(point) - cylinder.Radius,
            Disc disc => point => FromAxis(point) - disc.Radius,
            _ when solid.Faces.Any(face => face.PlaneNormal is null) => point => solid.Locator.Nearest(point).FrontDistance,
            _ => null,
        };
        if (curved is not null)
        {
            yield return new(point => curved(part.ToOwn(point)), part.Center, solid.OuterRadius) { MaxMiss = MissOfCurvedWall };
        }
    }
}
