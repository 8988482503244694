namespace GpuBim.Geometry.Distances;

/// <summary>A flat triangle, anticlockwise about its normal.</summary>
internal readonly struct Triangle
{
    public Triangle(Vector3D a, Vector3D b, Vector3D c)
    {
        // Crossing a side with the altitude keeps the normal of a sliver at right angles to its length.
        Vector3D side = b - a, normal = side.Cross(c - a - side.Dot(c - a) / side.LengthSquared * side);
        A = a;
        B = b;
        C = c;
        Normal = normal.LengthSquared > 0 ? normal.Unit() : default;
    }

    public Vector3D A { get; }

    public Vector3D B { get; }

    public Vector3D C { get; }

    /// <summary>A unit vector; zero if there is no area.</summary>
    public Vector3D Normal { get; }

    public Bounds Bounds => Bounds.Of(A).With(Bounds.Of(B)).With(Bounds.Of(C));

    /// <summary>The corners, counted round and round.</summary>
    public Vector3D this[int corner] => (corner % 3) switch { 0 => A, 1 => B, _ => C };

    public static double Angle(Vector3D a, Vector3D b) => Math.Atan2(a.Cross(b).Length, a.Dot(b));

    /// <summary>The point of the segment from a to b that is nearest to a point.</summary>
    public static Vector3D OnSegment(Vector3D a, Vector3D b, Vector3D point)
    {
        double along = (point - a).Dot(b - a);
        double squared = (b - a).LengthSquared;
        return along <= 0 ? a : along >= squared ? b : a + along / squared * (b - a);
    }

    public Triangle Placed(in PlacedShape body) => new(body.ToScene(A), body.ToScene(B), body.ToScene(C));

    public Vector3D Farthest(Vector3D direction) =>
        (A - B).Dot(direction) >= 0 && (A - C).Dot(direction) >= 0 ? A : (B - C).Dot(direction) >= 0 ? B : C;

    public double Height(Vector3D point) => (point - A).Dot(Normal);

    public Vector3D Nearest(Vector3D point)
    {
        if (Covers(point))
        {
            return point - Height(point) * Normal;
        }

        Vector3D Nearer(Vector3D p, Vector3D q) => (p - point).LengthSquared <= (q - point).LengthSquared ? p : q;
        return Nearer(OnSegment(A, B, point), Nearer(OnSegment(B, C, point), OnSegment(C, A, point)));
    }

    public double Distance(Vector3D point) => (point - Nearest(point)).Length;

    /// <summary>The angle that the triangle fills about a point of it: 2π inside, π on a side, and less at a corner.</summary>
    public double AngleAbout(Vector3D point, double rounding)
    {
        double angle = 2 * Math.PI;
        for (int k = 0; k < 3; k++)
        {
            if ((point - this[k]).Length <= rounding)
            {
                return Angle(this[k + 1] - this[k], this[k + 2] - this[k]);
            }

            angle = (point - OnSegment(this[k], this[k + 1], point)).Length <= rounding ? Math.PI : angle;
        }

        return angle;
    }

    /// <summary>The closest points of this triangle and another, which are one point if they cross.</summary>
    public (Vector3D Here, Vector3D There) Closest(in Triangle other)
    {
        (Vector3D Here, Vector3D There) best = (A, other.A);
        void Offer(Vector3D here, Vector3D there) =>
            best = (here - there).LengthSquared < (best.Here - best.There).LengthSquared ? (here, there) : best;

        for (int i = 0; i < 3; i++)
        {
            Vector3D p = this[i];
            Vector3D q = this[i + 1];
            if ((other.Piercing(p, q) ?? Piercing(other[i], other[i + 1])) is Vector3D shared)
            {
                return (shared, shared);
            }

            Offer(p, other.Nearest(p));
            Offer(Nearest(other[i]), other[i]);
            for (int j = 0; j < 3; j++)
            {
                Vector3D side = other[j + 1] - other[j], across = (q - p).Cross(side);
                double s = (other[j] - p).Cross(side).Dot(across) / across.LengthSquared;
                if (s is > 0 and < 1)
                {
                    Offer(p + s * (q - p), OnSegment(other[j], other[j + 1], p + s * (q - p)));
                }
            }
        }

        return best;
    }

    /// <summary>Where the segment from p to q passes through the triangle, if it does.</summary>
    private Vector3D? Piercing(Vector3D p, Vector3D q)
    {
        double start = Height(p);
        double end = Height(q);
        Vector3D point = p + start / (start - end) * (q - p);
        return start < 0 != end < 0 && Covers(point) ? point : null;
    }

    private bool Covers(Vector3D point) =>
        (B - A).Cross(point - A).Dot(Normal) > 0
        && (C - B).Cross(point - B).Dot(Normal) > 0
        && (A - C).Cross(point - C).Dot(Normal) > 0;
}
