using ScottPlot;
using SkiaSharp;

namespace GpuBim.Plots.Drawing;

/// <summary>How a curve is drawn: its line, and the marker at each of its points. Lengths are in pixels.</summary>
/// <param name="Color">The colour of both.</param>
/// <param name="Width">The width of the line; 0 for none.</param>
internal sealed record Pen(Color Color, float Width)
{
    /// <summary>Colours that stay distinct for colour-blind readers.</summary>
    public static IReadOnlyList<Color> Inks { get; } =
        Color.FromHex(["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#5D3A9B", "#666666"]);

    public static Color Black => new(20, 20, 20);

    public MarkerShape Marker { get; init; } = MarkerShape.None;

    public float MarkerSize { get; init; } = 7;

    /// <summary>The lengths of a dash and of the space after it, in line widths; zeros for a solid line.</summary>
    private (float On, float Off) Dashes { get; init; }

    public static Pen Solid(Color color, float width = 1.8f) => new(color, width);

    public static Pen Dashed(Color color, float width = 1.8f) => new(color, width) { Dashes = (4.5f, 2.5f) };

    public static Pen Dotted(Color color, float width = 2.2f) => new(color, width) { Dashes = (1, 1.4f) };

    public static Pen Circles(Color color, float size = 7) =>
        new(color, 0) { Marker = MarkerShape.OpenCircle, MarkerSize = size };

    public static Pen Dots(Color color, float size) => Circles(color, size) with { Marker = MarkerShape.FilledCircle };

    public void DrawLine(SKCanvas canvas, params Pixel[] points)
    {
        if (Width > 0)
        {
            // An SVG gets the outline of every dash, so their ends are square: round ones would take megabytes.
            using SKPathEffect? dashes = Dashes.On > 0
                ? SKPathEffect.CreateDash([Dashes.On * Width, Dashes.Off * Width], 0)
                : null;
            using var paint = new SKPaint { Color = Color.ToSKColor(), IsAntialias = true, IsStroke = true, StrokeWidth = Width };
            paint.PathEffect = dashes;
            paint.StrokeJoin = SKStrokeJoin.Bevel;
            using var path = new SKPath();
            path.AddPoly(Array.ConvertAll(points, point => point.ToSKPoint()), close: false);
            canvas.DrawPath(path, paint);
        }
    }

    public void DrawMarkers(SKCanvas canvas, params Pixel[] points)
    {
        using Paint paint = Paint.NewDisposablePaint();
        var style = new MarkerStyle { Shape = Marker, Size = MarkerSize, FillColor = Color, LineColor = Color, LineWidth = 1.4f };
        ScottPlot.Drawing.DrawMarkers(canvas, paint, points, style);
    }
}
