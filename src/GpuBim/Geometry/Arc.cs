using GpuBim.Numerics;

namespace GpuBim.Geometry;

/// <summary>
/// A piece of the meridian of a body of revolution about z, in the plane y = 0: Start + (s A + s² B)/(1 + Bend s²) for s in
/// [0, 1]. It is a line if Bend is 0, and a quarter of an ellipse if it is 1. An arc starts at the pole or the edge that it
/// touches, since that is where differences must keep their digits.
/// </summary>
/// <param name="Start">Its first point.</param>
/// <param name="A">Its tangent there.</param>
/// <param name="B">See the formula.</param>
/// <param name="Bend">See the formula.</param>
/// <param name="Clockwise">Whether it runs clockwise about the body, with r to the right and z upward.</param>
internal sealed record Arc(Vector3D Start, Vector3D A, Vector3D B, double Bend, bool Clockwise)
{
    private const int Quadrants = 4;

    /// <summary>The angle by which the normal turns at the start; see <see cref="Turns"/>.</summary>
    public double Turn { get; init; }

    /// <summary>That at the end.</summary>
    public double EndTurn { get; init; }

    public bool StartsOnAxis => Start.X == 0;

    public static Vector3D Point(double r, double z) => new(r, 0, z);

    public static Arc Line(Vector3D start, Vector3D end, bool clockwise) => new(start, end - start, default, 0, clockwise);

    /// <summary>The quarter of an ellipse from center + first to center + second.</summary>
    public static Arc Quarter(Vector3D center, Vector3D first, Vector3D second) =>
        new(center + first, 2 * second, -2 * first, 1, Clockwise: first.Z * second.X > first.X * second.Z);

    /// <summary>These arcs and their images in the plane z = 0.</summary>
    public static Arc[] AndImages(params Arc[] upper)
    {
        static Vector3D Flip(Vector3D v) => v with { Z = -v.Z };
        Arc Image(Arc arc) => arc with { Start = Flip(arc.Start), A = Flip(arc.A), B = Flip(arc.B), Clockwise = !arc.Clockwise };
        return [.. upper, .. upper.Select(Image)];
    }

    /// <summary>The vector from the start to the point at s.</summary>
    public Vector3D Offset(double s) => s / (1 + Bend * s * s) * (A + s * B);

    public Vector3D Tangent(double s) => ((1 - Bend * s * s) * A + 2 * s * B) / Math.Pow(1 + Bend * s * s, 2);

    /// <summary>The outward normal, as long as the tangent.</summary>
    public Vector3D Normal(double s) => (Clockwise ? 1 : -1) * Tangent(s).Cross(Vector3D.UnitY);

    /// <summary>The four faces that the arc sweeps. About the axis the parameter is tan(φ/2), so the circle is exact.</summary>
    public IEnumerable<Face> Revolve()
    {
        double reach = (Clockwise ? 1 : -1) * double.TanPi(1 / 8.0);
        Vector3D At(int quadrant, double u, double v)
        {
            (Vector3D point, double t) = (Start + Offset((1 + u) / 2), reach * v);
            (double sin, double cos) = double.SinCosPi(quadrant / 2.0 + 0.25);
            (double along, double across) = (point.X * (1 - t * t) / (1 + t * t), point.X * 2 * t / (1 + t * t));
            return new(cos * along - sin * across, sin * along + cos * across, point.Z);
        }

        return Enumerable.Range(0, Quadrants).Select(quadrant => new Face((u, v) => At(quadrant, u, v))
        {
            WeightU = new Quadratic(1, 0, Bend).Restrict(0.5, 0.5),
            WeightV = new(1, 0, reach * reach),
            HasApex = StartsOnAxis,
            Turns = new(Turn, EndTurn, 0, 0),
        });
    }
}
