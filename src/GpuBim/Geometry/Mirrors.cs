namespace GpuBim.Geometry;

/// <summary>
/// None, one or two perpendicular planes that pass through every centre and map every body to itself. The charge has the same
/// symmetry, so each plane halves the unknowns. Images are numbered by the planes that they reflect in, one bit each.
/// </summary>
internal sealed class Mirrors(params Vector3D[] normals)
{
    public static Mirrors None { get; } = new();

    public IReadOnlyList<Vector3D> Normals => normals;

    /// <summary>The number of images of a point, itself included.</summary>
    public int Images => 1 << normals.Length;

    /// <summary>Orthonormal directions that span what lies in every plane.</summary>
    public Vector3D[] FreeDirections { get; } = normals switch
    {
        [Vector3D first, Vector3D second] => [first.Cross(second)],
        [Vector3D only] => [only.Perpendicular(), only.Cross(only.Perpendicular())],
        _ => Rotation.Identity.Axes,
    };

    /// <summary>The planes of some ellipsoids in which some applied fields lie too.</summary>
    public static Mirrors Of(IReadOnlyList<PlacedEllipsoid> bodies, params Vector3D[] fields)
    {
        if (bodies.Count < 2)
        {
            return None;
        }

        Vector3D[] arms = [.. bodies.Select(body => body.Center - bodies[0].Center)];
        Vector3D line = arms.MaxBy(arm => arm.Length).Unit();
        bool IsMirror(Vector3D normal) =>
            arms.Concat(fields).All(arm => Math.Abs(arm.Dot(normal)) <= 2e-15 * arm.Length)
            && bodies.All(body => body.IsMirroredAlong(normal));

        // A plane holds the line of centres, and also a third centre, a field or two axes of each body.
        foreach (Vector3D other in arms.Concat(fields).Concat(bodies.SelectMany(body => body.Orientation.Axes)))
        {
            Vector3D cross = line.Cross(other);
            if (cross.Length > 1e-3 * other.Length && IsMirror(cross.Unit()))
            {
                Vector3D second = line.Cross(cross).Unit();
                return IsMirror(second) ? new(cross.Unit(), second) : new(cross.Unit());
            }
        }

        return None;
    }

    /// <summary>The image of a direction, or of a displacement from a point on the planes.</summary>
    public Vector3D Reflect(int image, Vector3D v)
    {
        for (int plane = 0; plane < normals.Length; plane++)
        {
            v -= ((image >> plane) & 1) * 2 * normals[plane].Dot(v) * normals[plane];
        }

        return v;
    }

    /// <summary>Whether a displacement from the planes leads into the part of space that holds the unknowns.</summary>
    public bool Keeps(Vector3D displacement) => normals.All(normal => normal.Dot(displacement) > 0);

    /// <summary>The image that takes a displacement from the planes into that part of space.</summary>
    public int ImageThatIsKept(Vector3D displacement) =>
        normals.Select((normal, plane) => normal.Dot(displacement) < 0 ? 1 << plane : 0).Sum();

    /// <summary>The part of a vector that lies in every plane: the mean of its images.</summary>
    public Vector3D Project(Vector3D v) => normals.Aggregate(v, (rest, normal) => rest - normal.Dot(rest) * normal);

    /// <summary>The mean of the images of a torque, which a reflection also reverses.</summary>
    public Vector3D ProjectAxial(Vector3D v) => normals.Aggregate(v, (rest, normal) => normal.Dot(rest) * normal);
}
