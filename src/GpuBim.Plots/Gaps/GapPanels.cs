using GpuBim.Files;
using GpuBim.Plots.Drawing;
using ScottPlot;
using SkiaSharp;

namespace GpuBim.Plots.Gaps;

/// <summary>The close view of a gap: its two surfaces in section, and below that the surface charge along each.</summary>
internal sealed class GapPanels
{
    private const int Samples = 400;

    /// <summary>The view reaches this share of the gap's length beyond either end.</summary>
    private const double Margin = 0.12;

    private const float KeyHeight = 30, LeftMargin = 104;

    private static readonly Pen LowerPen = Pen.Solid(Pen.Inks[6], 2.2f), UpperPen = Pen.Solid(Pen.Inks[2], 2.2f);

    private readonly NarrowGap gap;
    private readonly Scene scene;
    private readonly UnitNames units;
    private readonly SectionPoint[] lower, upper;
    private readonly (double Low, double High) window;
    private readonly string direction;

    public GapPanels(GapSection section, Scene scene)
    {
        gap = section.Gap;
        this.scene = scene;
        units = new(scene.LengthUnit);
        double margin = Margin * (section.End - section.Start);
        window = (section.Start - margin, section.End + margin);
        lower = Sample(section.LowerAt);
        upper = Sample(section.UpperAt);
        direction = $"({Component(section.Along.X)}, {Component(section.Along.Y)}, {Component(section.Along.Z)})";
    }

    public void Draw(SKCanvas canvas, SKRect area)
    {
        float middle = area.Top + 0.44f * (area.Height - KeyHeight);
        float bottom = area.Bottom - KeyHeight;
        Section().Draw(canvas, new PixelRect(area.Left, area.Right, middle + 22, area.Top));
        Profile().Draw(canvas, new PixelRect(area.Left, area.Right, bottom, middle));
        canvas.Save();
        canvas.Translate(area.Left + LeftMargin / 2, 0);
        new Key([(NameOf(gap.Lower), LowerPen), (NameOf(gap.Upper), UpperPen)], area.Width).Draw(canvas, bottom);
        canvas.Restore();
    }

    private static string Component(double value) => Numerals.Of(Math.Round(value, 2));

    private static Curve CurveOf(SectionPoint[] points, Func<SectionPoint, double> value, Pen pen) =>
        new([.. points.Select(point => (point.Position, value(point)))], pen);

    private SectionPoint[] Sample(Func<double, SectionPoint?> surface) =>
    [
        .. from k in Enumerable.Range(0, Samples + 1)
           let position = window.Low + k * (window.High - window.Low) / Samples
           select surface(position) ?? new(position, double.NaN, double.NaN),
    ];

    private string NameOf(int? body) =>
        body is int index ? $"body {index + 1} {Wording.Printable(scene.Bodies[index].Name ?? "")}".TrimEnd() : "ground plane";

    private string WithUnit(string label) => units.Symbol is [_, ..] symbol ? $"{label} ({symbol})" : label;

    /// <summary>Heights are in widths of the gap, since at its own scale a narrow gap would be a line.</summary>
    private Panel Section()
    {
        double Height(SectionPoint point) => point.Height / gap.Width;
        double[] heights = [.. lower.Concat(upper).Select(Height).Where(height => Math.Abs(height) < GapSection.Opening)];
        (double Low, double High) range = (heights.Append(0).Min() - 1, heights.Append(1).Max() + 1);
        string title = $"Section through the gap of {Numerals.Of(gap.Width, 3)} {units.Symbol}".TrimEnd();
        return new(title, new LinearScale(""), new LinearScale("height / gap"))
        {
            Regions = [Inside(gap.Lower, lower, range.Low, LowerPen), Inside(gap.Upper, upper, range.High, UpperPen)],
            Curves = [CurveOf(lower, Height, LowerPen), CurveOf(upper, Height, UpperPen)],
            XRange = window,
            YRange = range,
            LeftMargin = LeftMargin,
        };
    }

    /// <summary>Shades a body from its surface to the edge of the panel. A sheet has no inside.</summary>
    private Region Inside(int? body, SectionPoint[] surface, double edge, Pen pen)
    {
        bool isThin = body is int index && scene.Bodies[index].Shape.IsThin;
        IEnumerable<(double, double)[]> loops =
            from run in Runs.Of(surface, point => !isThin && double.IsFinite(point.Height))
            let curve = run.Select(point => (point.Position, point.Height / gap.Width))
            select curve.Append((run[^1].Position, edge)).Append((run[0].Position, edge)).ToArray();
        return new([.. loops], pen.Color.WithAlpha(0.18));
    }

    private Panel Profile() =>
        new("", new LinearScale(WithUnit($"position along {direction}")), new LinearScale(units.Title("σ", "density")))
        {
            Curves = [CurveOf(lower, point => point.Density, LowerPen), CurveOf(upper, point => point.Density, UpperPen)],
            XRange = window,
            LeftMargin = LeftMargin,
        };
}
