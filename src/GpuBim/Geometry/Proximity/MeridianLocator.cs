namespace GpuBim.Geometry;

/// <summary>The nearest point of a body of revolution whose meridian is made of lines and quarters of circles.</summary>
internal sealed class MeridianLocator(Arc[] arcs) : Locator
{
    public override NearestPoint Nearest(Vector3D point)
    {
        double r = Math.Sqrt(point.X * point.X + point.Y * point.Y), least = double.PositiveInfinity;
        Vector3D flat = Arc.Point(r, point.Z), foot = default, normal = default;
        foreach (Arc arc in arcs)
        {
            double s = Parameter(arc, flat);
            Vector3D candidate = arc.Start + arc.Offset(s);
            double squared = (flat - candidate).LengthSquared;

            // The two arcs at a rim both start there, so they tie exactly.
            if (squared < least || candidate == foot)
            {
                (normal, foot, least) = (arc.Normal(s).Unit() + (squared < least ? default : normal), candidate, squared);
            }
        }

        (double cos, double sin) = r > 0 ? (point.X / r, point.Y / r) : (1, 0);
        Vector3D Revolve(Vector3D v) => new(cos * v.X, sin * v.X, v.Z);
        NearestPoint nearest = NearestPoint.To(flat, foot, normal);
        return new(Revolve(foot), Revolve(nearest.Normal), nearest.Distance);
    }

    public override double Distance(Vector3D point)
    {
        Vector3D flat = Arc.Point(Math.Sqrt(point.X * point.X + point.Y * point.Y), point.Z);
        double least = double.PositiveInfinity;
        foreach (Arc arc in arcs)
        {
            least = Math.Min(least, (flat - arc.Start - arc.Offset(Parameter(arc, flat))).LengthSquared);
        }

        return Math.Sqrt(least);
    }

    /// <summary>On a circle, whose centre is Start + B/2, s is the tangent of half the angle from the start.</summary>
    private static double Parameter(Arc arc, Vector3D point)
    {
        if (arc.Bend == 0)
        {
            return Math.Clamp((point - arc.Start).Dot(arc.A) / arc.A.LengthSquared, 0, 1);
        }

        Vector3D radial = point - arc.Start - 0.5 * arc.B;
        (double cos, double sin) = (-radial.Dot(arc.B), radial.Dot(arc.A));
        return cos > 0 && sin > 0 ? sin / (cos + radial.Length * arc.A.Length) : sin > cos ? 1 : 0;
    }
}
