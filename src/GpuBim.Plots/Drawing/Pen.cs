using ScottPlot;

namespace GpuBim.Plots.Drawing;

/// <summary>How a curve is drawn: its line, and the marker at each of its points.</summary>
internal sealed record Pen(Color Color, LinePattern Pattern, float Width = 1.8f, MarkerShape Marker = MarkerShape.None, float MarkerSize = 7)
{
    /// <summary>Colours that stay distinct for colour-blind readers.</summary>
    public static IReadOnlyList<Color> Inks { get; } =
        Color.FromHex(["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#5D3A9B", "#666666"]);

    public static Color Black => new(20, 20, 20);

    public static Pen Solid(Color color) => new(color, LinePattern.Solid);

    public static Pen Dashed(Color color) => new(color, new([7, 6], 0, "dashed"));

    public static Pen Dotted(Color color) => new(color, new([0.2f, 4.6f], 0, "dotted"), 2.1f);

    public static Pen Circles(Color color) => new(color, LinePattern.Solid, 0, MarkerShape.OpenCircle);

    public static Pen Dots(Color color, float size = 7) => new(color, LinePattern.Solid, 0, MarkerShape.FilledCircle, size);

    public LineStyle Line() => new() { Color = Color, Pattern = Pattern, Width = Width, Rounded = true, AntiAlias = true };

    public MarkerStyle Markers() => new() { Shape = Marker, Size = MarkerSize, FillColor = Color, LineColor = Color, LineWidth = 1.4f };
}
