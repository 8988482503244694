namespace GpuBim.Geometry.Distances;

/// <summary>
/// The foot of p on an ellipsoid is aᵢ uᵢ, where uᵢ = aᵢ pᵢ/(s + aᵢ² − c²), c is the shortest semi-axis and s &gt; 0 makes
/// |u| = 1. 1/|u| is concave in s, so Newton's method climbs to the root from below. Lengths are in units of c.
/// </summary>
internal sealed class EllipsoidLocator : Locator
{
    private readonly double shortest;
    private readonly Vector3D axes, excess;

    public EllipsoidLocator(Vector3D semiAxes)
    {
        shortest = Math.Min(semiAxes.X, Math.Min(semiAxes.Y, semiAxes.Z));
        axes = semiAxes / shortest;
        excess = axes.Times(axes) - new Vector3D(1, 1, 1);
    }

    public override NearestPoint Nearest(Vector3D point)
    {
        Vector3D u = Preimage(point), foot = shortest * u.Times(axes), normal = u.Over(axes).Unit();
        return new(foot, normal, (point - foot).Dot(normal));
    }

    public override Vector3D Farthest(Vector3D direction) => shortest * direction.Times(axes).Unit().Times(axes);

    public override double Distance(Vector3D point) =>
        excess == default ? Math.Abs(point.Length - shortest) : (point - shortest * Preimage(point).Times(axes)).Length;

    /// <summary>Deep inside, a point on a plane of symmetry has two feet; this chooses one.</summary>
    private static double OffPlane(double x) => Math.Abs(x) < 1e-30 ? 1e-30 : x;

    private Vector3D Preimage(Vector3D point)
    {
        Vector3D scaled = point.Times(axes) / shortest, q = new(OffPlane(scaled.X), OffPlane(scaled.Y), OffPlane(scaled.Z));
        double s = Math.Max(Math.Abs(q.X) - excess.X, Math.Max(Math.Abs(q.Y) - excess.Y, Math.Abs(q.Z) - excess.Z));
        for (int step = 0; ; step++)
        {
            Vector3D inverse = new(1 / (s + excess.X), 1 / (s + excess.Y), 1 / (s + excess.Z)), u = q.Times(inverse);
            double length = u.Length;
            if (!(length > 1 + 4e-16) || step == 100)
            {
                return u / length;
            }

            s += (length - 1) * length * length / u.Times(u).Dot(inverse);
        }
    }
}
