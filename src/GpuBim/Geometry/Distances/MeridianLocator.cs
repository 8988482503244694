namespace GpuBim.Geometry.Distances;

/// <summary>The nearest point of a body of revolution whose meridian is made of lines and quarters of circles.</summary>
internal sealed class MeridianLocator(Arc[] arcs) : Locator
{
    public override NearestPoint Nearest(Vector3D point)
    {
        double least = double.PositiveInfinity;
        Vector3D flat = Flatten(point), foot = default, normal = default;
        foreach (Arc arc in arcs)
        {
            double s = Parameter(arc, flat);
            Vector3D candidate = arc.Start + arc.Offset(s);
            double squared = (flat - candidate).LengthSquared;

            // The two arcs at a rim both start there, so they tie exactly.
            if (squared < least || candidate == foot)
            {
                normal = arc.Normal(s).Unit() + (squared < least ? default : normal);
                foot = candidate;
                least = squared;
            }
        }

        NearestPoint nearest = NearestPoint.To(flat, foot, normal);
        return new(Revolve(foot, point), Revolve(nearest.Normal, point), nearest.Distance);
    }

    public override Vector3D Farthest(Vector3D direction)
    {
        Vector3D flat = Flatten(direction), best = arcs[0].Start;
        foreach (Arc arc in arcs)
        {
            Vector3D candidate = arc.Start + arc.Offset(arc.Bend != 0 ? OnCircle(arc, flat) : arc.A.Dot(flat) > 0 ? 1 : 0);
            best = (candidate - best).Dot(flat) > 0 ? candidate : best;
        }

        return Revolve(best, direction);
    }

    public override double Distance(Vector3D point)
    {
        Vector3D flat = Flatten(point);
        double least = double.PositiveInfinity;
        foreach (Arc arc in arcs)
        {
            least = Math.Min(least, (flat - arc.Start - arc.Offset(Parameter(arc, flat))).LengthSquared);
        }

        return Math.Sqrt(least);
    }

    private static Vector3D Flatten(Vector3D v) => Arc.Point(Math.Sqrt(v.X * v.X + v.Y * v.Y), v.Z);

    /// <summary>Turns a vector of the meridian's plane about z, into the plane of another.</summary>
    private static Vector3D Revolve(Vector3D flat, Vector3D toward) =>
        Flatten(toward).X is > 0 and double r ? new(toward.X / r * flat.X, toward.Y / r * flat.X, flat.Z) : flat;

    /// <summary>The s of the nearest point of an arc. A circle has its centre at Start + B/2.</summary>
    private static double Parameter(Arc arc, Vector3D point) => arc.Bend == 0
        ? Math.Clamp((point - arc.Start).Dot(arc.A) / arc.A.LengthSquared, 0, 1)
        : OnCircle(arc, point - arc.Start - 0.5 * arc.B);

    /// <summary>On a circle s is the tangent of half the angle from the start.</summary>
    private static double OnCircle(Arc arc, Vector3D radial)
    {
        double cos = -radial.Dot(arc.B);
        double sin = radial.Dot(arc.A);
        return cos > 0 && sin > 0 ? sin / (cos + radial.Length * arc.A.Length) : sin > cos ? 1 : 0;
    }
}
