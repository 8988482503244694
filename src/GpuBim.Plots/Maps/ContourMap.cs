using GpuBim.Plots.Drawing;
using ScottPlot;

namespace GpuBim.Plots.Maps;

/// <summary>A quantity over two parameters, interpolated between its samples along the axes as they are drawn.</summary>
internal sealed class ContourMap(Scale x, Scale y, IEnumerable<(double X, double Y, double Value)> samples)
{
    private readonly Grid grid = Grid.Of(samples.Select(at => (x.Position(at.X), y.Position(at.Y), at.Value))).Refined();

    public static Pen ContourPen => Pen.Solid(new Color(90, 90, 90), 0.7f);

    public static Pen SignChangePen => Pen.Solid(Pen.Black, 3);

    public static (int Width, int Height) PanelSize => (580, 430);

    public IEnumerable<Curve> SignChange(Pen pen) => Lines(0).Select(line => new Curve(line, pen));

    /// <summary>The contours at every level but zero, which has a pen of its own.</summary>
    public IEnumerable<Curve> Curves(ColorBands bands, Pen pen) =>
        bands.Levels.Where(level => level != 0).SelectMany(Lines).Select(line => new Curve(line, pen));

    /// <summary>The map in colour, with further curves on top. It is blank where samples are missing.</summary>
    public Panel Panel(string title, ColorBands bands, IEnumerable<Curve> overlay) => new(title, x, y)
    {
        Regions =
        [
            .. bands.Levels.Prepend(double.NegativeInfinity)
                .Select(level => new Region([.. Contours.Loops(grid, level).Select(Values)], bands.Above(level))),
        ],
        Curves = [.. Curves(bands, ContourPen), .. overlay],
        XRange = (x.Value(grid.X[0]), x.Value(grid.X[^1])),
        YRange = (y.Value(grid.Y[0]), y.Value(grid.Y[^1])),
        Bands = bands,
    };

    private IEnumerable<(double X, double Y)[]> Lines(double level) => Contours.Lines(grid, level).Select(Values);

    private (double X, double Y)[] Values((double X, double Y)[] positions) =>
        Array.ConvertAll(positions, position => (x.Value(position.X), y.Value(position.Y)));
}
