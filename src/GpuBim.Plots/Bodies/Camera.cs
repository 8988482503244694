using SkiaSharp;

namespace GpuBim.Plots.Bodies;

/// <summary>A parallel projection onto a panel, with z upward if it can be.</summary>
/// <param name="Toward">The unit vector from the scene to the viewer.</param>
internal sealed record Camera(Vector3D Toward)
{
    /// <summary>The share of a panel that the scene may fill.</summary>
    private const double Fill = 0.82;

    public Vector3D Right { get; } = (Math.Abs(Toward.Z) < 0.999 ? Vector3D.UnitZ : Vector3D.UnitY).Cross(Toward).Unit();

    public Vector3D Up => Toward.Cross(Right);

    /// <summary>Pixels for each unit of length.</summary>
    public double Zoom { get; private init; } = 1;

    /// <summary>The point of the scene at the panel's top left corner.</summary>
    private Vector3D Corner { get; init; }

    /// <summary>This camera with the points centred in a panel, at the given zoom or the greatest that shows them all.</summary>
    public Camera Framing(IReadOnlyList<Vector3D> points, SKSize panel, double? zoom = null)
    {
        (double Middle, double Width) Span(Vector3D axis)
        {
            double low = points.Min(axis.Dot);
            double high = points.Max(axis.Dot);
            return ((low + high) / 2, high - low);
        }

        var across = Span(Right);
        var upward = Span(Up);
        double scale = zoom ?? Fill * Math.Min(panel.Width / across.Width, panel.Height / upward.Width);
        Vector3D middle = across.Middle * Right + upward.Middle * Up + Span(Toward).Middle * Toward;
        return this with { Zoom = scale, Corner = middle - panel.Width / (2 * scale) * Right + panel.Height / (2 * scale) * Up };
    }

    /// <summary>The components of a vector to the right, downward and toward the viewer.</summary>
    public Vector3D Turn(Vector3D vector) => new(vector.Dot(Right), -vector.Dot(Up), vector.Dot(Toward));

    /// <summary>The place of a point on the panel and its nearness to the viewer, in pixels.</summary>
    public Vector3D Project(Vector3D point) => Zoom * Turn(point - Corner);

    public SKPoint Pixel(Vector3D point) => Flatten(Project(point));

    public static SKPoint Flatten(Vector3D seen) => new((float)seen.X, (float)seen.Y);
}
