using ScottPlot;
using ScottPlot.TickGenerators;
using SkiaSharp;

namespace GpuBim.Plots.Drawing;

/// <summary>A curve in the units of the data. It breaks at points that are not finite.</summary>
internal sealed record Curve(IReadOnlyList<(double X, double Y)> Points, Pen Pen);

/// <summary>A word or two at a point.</summary>
internal sealed record Note(string Text, double X, double Y, Alignment Alignment = Alignment.MiddleCenter);

/// <summary>A filled region, bounded by loops; a loop inside another is a hole.</summary>
internal sealed record Region(IReadOnlyList<IReadOnlyList<(double X, double Y)>> Loops, Color Color);

/// <summary>One pair of axes and what it shows, as plain data until it is drawn.</summary>
internal sealed record Panel(string Title, Scale X, Scale Y)
{
    /// <summary>The room around the axes, in pixels. Only long labels widen it, so that panels line up.</summary>
    public static readonly PixelPadding Margins = new(left: 82, right: 18, bottom: 56, top: 34);

    private const float TickSize = 13;

    public IReadOnlyList<Region> Regions { get; init; } = [];

    public IReadOnlyList<Curve> Curves { get; init; } = [];

    public IReadOnlyList<Note> Notes { get; init; } = [];

    /// <summary>The values at the ends of the axis; by default it shows every curve.</summary>
    public (double Low, double High)? XRange { get; init; }

    /// <inheritdoc cref="XRange"/>
    public (double Low, double High)? YRange { get; init; }

    /// <summary>The colours of the regions, for a bar beside the panel.</summary>
    public ColorBands? Bands { get; init; }

    /// <summary>The least room on the left. Panels that share an axis take the same, with space for long labels.</summary>
    public float LeftMargin { get; init; } = Margins.Left;

    private IEnumerable<(double X, double Y)> Points => Curves.SelectMany(curve => curve.Points);

    public void Draw(SKCanvas canvas, PixelRect area)
    {
        using var plot = new Plot();
        plot.RenderManager.ClearCanvasBeforeEachRender = false;
        plot.FigureBackground.Color = Colors.Transparent;
        plot.Grid.MajorLineColor = new Color(232, 232, 232);
        plot.Title(Title);
        Lettering.Apply(plot.Axes.Title.Label, 15);
        Lay(plot.Axes.Bottom, X, Extent(X, XRange, Points.Select(point => point.X), 0.025));
        float labels = Lay(plot.Axes.Left, Y, Extent(Y, YRange, Points.Select(point => point.Y), 0.06));
        plot.Layout.Fixed(Margins with
        {
            Left = Math.Max(LeftMargin, MathF.Ceiling(labels) + 36),
            Right = Bands is null ? Margins.Right : ColorBands.BarRoom,
        });
        plot.Axes.Title.Label.OffsetY = 10;
        plot.Axes.Left.TickLabelStyle.OffsetY = 2;
        plot.Axes.Bottom.TickLabelStyle.OffsetY = 2;

        // ScottPlot draws a new plot twice, which would thicken the text and double an SVG.
        using (var nowhere = new SKNoDrawCanvas((int)area.Right, (int)area.Bottom))
        {
            plot.Render(nowhere, area);
        }

        plot.Add.Plottable(new Artwork(this));
        plot.Render(canvas, area);
        Bands?.DrawBar(canvas, plot.LastRender.DataRect);
    }

    /// <returns>The width of the widest label.</returns>
    private static float Lay(IAxis axis, Scale scale, (double Start, double End) extent)
    {
        Mark[] marks = [.. scale.Marks(extent.Start, extent.End)];
        var ticks = new NumericManual(
            [.. marks.Select(mark => new Tick(mark.Position, mark.Label ?? "", mark.Label is not null))]);

        // The slack keeps a mark at the very end from being lost to rounding.
        double slack = 1e-9 * (extent.End - extent.Start);
        axis.Min = extent.Start - slack;
        axis.Max = extent.End + slack;
        axis.TickGenerator = ticks;
        axis.Label.Text = scale.Label;
        Lettering.Apply(axis.Label, 14);
        Lettering.Apply(axis.TickLabelStyle, TickSize);
        return marks.Max(mark => Lettering.Width(mark.Label ?? "", TickSize));
    }

    private static (double, double) Extent(Scale scale, (double, double)? range, IEnumerable<double> values, double margin)
    {
        if (range is (double low, double high))
        {
            return (scale.Position(low), scale.Position(high));
        }

        double[] positions = [.. values.Select(scale.Position).Where(double.IsFinite).DefaultIfEmpty()];
        double start = positions.Min();
        double end = positions.Max();
        double size = Math.Max(Math.Abs(start), Math.Abs(end));
        double room = end - start > 1e-6 * size ? margin * (end - start) : size > 0 ? 0.1 * size : 1;
        return (start - room, end + room);
    }
}
