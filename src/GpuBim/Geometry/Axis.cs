namespace GpuBim.Geometry;

/// <summary>The line about which every body of a scene is a body of revolution.</summary>
/// <param name="Along">Its direction.</param>
/// <param name="Across">A unit vector at right angles to it.</param>
internal sealed record Axis(Vector3D Along, Vector3D Across)
{
    /// <summary>The common axis, or null if there is none.</summary>
    public static Axis? Of(IReadOnlyList<PlacedEllipsoid> bodies)
    {
        IEnumerable<Axis> candidates = bodies.Count == 1
            ? bodies[0].Orientation.Axes.Select(along => new Axis(along, along.Perpendicular()))
            : Mirrors.Of(bodies).Normals is [Vector3D first, Vector3D second] ? [new(first.Cross(second), first)] : [];
        return candidates.FirstOrDefault(axis => bodies.All(axis.Revolves));
    }

    /// <summary>An ellipse that has three mirror lines is a circle.</summary>
    private bool Revolves(PlacedEllipsoid body) =>
        body.IsMirroredAlong(Along) && body.IsMirroredAlong(Across)
            && body.IsMirroredAlong((Across + Along.Cross(Across)).Unit());
}
