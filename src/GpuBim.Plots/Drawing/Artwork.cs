using ScottPlot;
using SkiaSharp;

namespace GpuBim.Plots.Drawing;

/// <summary>The regions, curves and notes of a panel, which ScottPlot draws within its axes.</summary>
internal sealed class Artwork(Panel panel) : IPlottable
{
    public bool IsVisible { get; set; } = true;

    public IAxes Axes { get; set; } = new Axes();

    public IEnumerable<LegendItem> LegendItems => [];

    public AxisLimits GetAxisLimits() => AxisLimits.NoLimits;

    public void Render(RenderPack rp)
    {
        foreach (Region region in panel.Regions)
        {
            using var path = new SKPath { FillType = SKPathFillType.EvenOdd };
            foreach (IReadOnlyList<(double X, double Y)> loop in region.Loops)
            {
                path.AddPoly([.. loop.Select(point => PixelOf(point).ToSKPoint())]);
            }

            using var fill = new SKPaint { Color = region.Color.ToSKColor(), IsAntialias = true };
            rp.Canvas.DrawPath(path, fill);
        }

        foreach ((IReadOnlyList<(double X, double Y)> points, Pen pen) in panel.Curves)
        {
            foreach (Pixel[] run in Runs.Of(points.Select(PixelOf), pixel => float.IsFinite(pixel.X) && float.IsFinite(pixel.Y)))
            {
                pen.DrawLine(rp.Canvas, run);

                // A point between two gaps has no line to show it.
                Pen marks = run.Length == 1 && pen.Marker == MarkerShape.None ? Pen.Dots(pen.Color, 4) : pen;
                marks.DrawMarkers(rp.Canvas, run);
            }
        }

        foreach (Note note in panel.Notes)
        {
            var label = new LabelStyle { Text = note.Text, Alignment = note.Alignment, ForeColor = Pen.Black };
            Lettering.Apply(label, 14);
            label.Render(rp.Canvas, PixelOf((note.X, note.Y)), rp.Paint);
        }
    }

    private Pixel PixelOf((double X, double Y) point) => Axes.GetPixel(new(panel.X.Position(point.X), panel.Y.Position(point.Y)));
}
