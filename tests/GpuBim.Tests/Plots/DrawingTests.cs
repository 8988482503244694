using GpuBim.Plots.Drawing;
using GpuBim.Plots.Maps;
using ScottPlot;
using static GpuBim.Tests.Analytic.Agreement;

namespace GpuBim.Tests.Plots;

public class DrawingTests
{
    private static readonly Scale Linear = new LinearScale("");

    [Fact]
    public void ThePaletteIsCentredOnZeroHoweverLopsidedTheValues()
    {
        ColorBands bands = ColorBands.Covering([-0.02, 0.03, 1, 40, double.NaN]);
        Assert.Equal(bands.Levels.Reverse().Select(level => -level), bands.Levels);
        Assert.InRange(bands.Levels[^1], 10, 40);

        double[] sizes = [1e-9, .. bands.Levels.Where(level => level > 0).Select(level => 1.01 * level)];
        (Color Red, Color Blue)[] pairs = [.. sizes.Select(size => (bands.Above(size), bands.Above(-size)))];
        static int Brightness(Color color) => color.R + color.G + color.B;
        Assert.All(pairs, pair => Assert.True(pair.Red.R > pair.Red.B && pair.Blue.B > pair.Blue.R));
        Assert.All(pairs, pair => Assert.InRange(Brightness(pair.Red) - Brightness(pair.Blue), -30, 30));
        Assert.All(pairs.Zip(pairs.Skip(1)), step => Assert.True(Brightness(step.Second.Red) < Brightness(step.First.Red)));
    }

    [Fact]
    public void AContourFollowsItsCurveAndCloses()
    {
        Curve circle = Assert.Single(ZerosOf((x, y) => x * x + y * y - 0.4));
        Assert.Equal(circle.Points[0], circle.Points[^1]);
        Assert.All(circle.Points, at => AssertClose(Math.Sqrt(0.4), double.Hypot(at.X, at.Y), 1e-3));
    }

    [Fact]
    public void AContourStopsAtTheEdgeAndAtMissingPoints()
    {
        Curve[] pieces = ZerosOf((x, y) => x == 0 && y == 0 ? double.NaN : y - 0.01);
        Assert.Equal([-1, -0.2, 0.2, 1], pieces.SelectMany(piece => new[] { piece.Points[0].X, piece.Points[^1].X }).Order());
        Assert.All(pieces.SelectMany(piece => piece.Points), at => AssertClose(0.01, at.Y, 1e-12));
    }

    [Theory]
    [InlineData(1, 1e-3)]
    [InlineData(1e-3, 1)]
    public void InterpolationInventsNoChangeOfSign(double second, double third) =>
        Assert.All(Cubic.Refine([0, 1, 1.5, 4], [1e3, second, third, 1e-6]), value => Assert.True(value > 0));

    [Fact]
    public void TheScaleSuitsTheValues()
    {
        Assert.IsType<LinearScale>(Scale.Suiting("", [1.8, 2.1, double.NaN]));
        Assert.IsType<LinearScale>(Scale.Suiting("", [-1, 0, 2]));
        Assert.IsType<LogScale>(Scale.Suiting("", [1e-3, 0.1, 5]));
        Assert.Equal(new SignedLogScale("", 0.01), Scale.Suiting("", [-1e4, -3, 0.5, 0.02]));
    }

    [Fact]
    public void EachLabelStandsAtItsValue()
    {
        static (double, string)[] Labels(Scale scale, double low, double high) =>
        [
            .. from mark in scale.Marks(scale.Position(low), scale.Position(high))
               let value = Math.Round(scale.Value(mark.Position), 9)
               where mark.Label is not null && value >= low && value <= high
               orderby value
               select (value, mark.Label),
        ];
        Assert.Equal([(0.01, "10⁻²"), (0.1, "0.1"), (1, "1"), (10, "10"), (100, "10²")], Labels(new LogScale(""), 0.005, 200));
        Assert.Equal([(-100, "−10²"), (-10, "−10"), (-1, "−1"), (0, "0"), (1, "1")], Labels(new SignedLogScale("", 1), -200, 2));
        Assert.Equal([(-0.1, "−0.1"), (0, "0"), (0.1, "0.1"), (0.2, "0.2"), (0.3, "0.3")], Labels(Linear, -0.12, 0.35));
    }

    private static Curve[] ZerosOf(Func<double, double, double> field)
    {
        double[] nodes = [.. Enumerable.Range(-5, 11).Select(i => i / 5.0)];
        var map = new ContourMap(Linear, Linear, from x in nodes from y in nodes select (x, y, field(x, y)));
        return [.. map.SignChange(ContourMap.SignChangePen)];
    }
}
