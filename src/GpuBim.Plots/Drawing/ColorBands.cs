using ScottPlot;
using SkiaSharp;

namespace GpuBim.Plots.Drawing;

/// <summary>A diverging palette in bands: blue below zero and red above, and the same depth for the same magnitude.</summary>
internal sealed class ColorBands
{
    /// <summary>The width of the bar with its labels, in pixels.</summary>
    public const float BarRoom = 104;

    private const int MaxLevels = 11;

    // Neither ends so dark that a black line is lost on it.
    private static readonly Color[] Blues = Color.FromHex(["#EEF4F9", "#C4DEEE", "#8BBFDD", "#5499C9", "#3471B5"]);
    private static readonly Color[] Reds = Color.FromHex(["#FCF0E9", "#FBD0B9", "#F3A07E", "#DF6D56", "#C43C3C"]);

    private readonly int half;

    private ColorBands(double[] sizes)
    {
        half = sizes.Length;
        Levels = [.. Enumerable.Reverse(sizes).Select(size => -size), 0, .. sizes];
    }

    /// <summary>The values at which the colour changes, ascending and symmetric about zero.</summary>
    public IReadOnlyList<double> Levels { get; }

    /// <summary>
    /// Bands at round numbers, as fine as will cover the magnitudes of all but the smallest tenth of the values.
    /// </summary>
    public static ColorBands Covering(IEnumerable<double> values)
    {
        double[] sizes =
            [.. values.Where(value => double.IsFinite(value) && value != 0).Select(Math.Abs).Order().DefaultIfEmpty(1)];
        double small = sizes[sizes.Length / 10];
        double large = sizes[^1];
        double[] Descending(int decades, params double[] digits) =>
        [
            .. Enumerable.Range(0, MaxLevels + 1)
                .SelectMany(k => digits, (k, digit) => digit * Math.Pow(10, Math.Floor(Math.Log10(large)) - decades * k))
                .Where(level => level < large)
                .Take(MaxLevels),
        ];
        double[] levels = new[] { Descending(1, 5, 2, 1), Descending(1, 3, 1), Descending(1, 1) }
            .FirstOrDefault(set => set[^1] <= small, Descending(2, 1));
        return new([.. levels.Take(Math.Max(3, levels.Count(level => level > small) + 1)).Reverse()]);
    }

    /// <summary>The colour of the values from a level up to the next.</summary>
    public Color Above(double level)
    {
        int band = Levels.Count(other => other <= level);
        Color[] ramp = band > half ? Reds : Blues;
        int depth = band > half ? band - half - 1 : half - band;
        double along = (ramp.Length - 1.0) * depth / half;
        int stop = Math.Min((int)along, ramp.Length - 2);
        return ramp[stop].MixedWith(ramp[stop + 1], along - stop);
    }

    /// <summary>Draws the bar to the right of a panel's axes.</summary>
    public void DrawBar(SKCanvas canvas, PixelRect axes)
    {
        float left = axes.Right + 14;
        float right = axes.Right + 30;
        float step = axes.Height / (Levels.Count + 1);
        using var paint = new SKPaint();
        for (int band = 0; band <= Levels.Count; band++)
        {
            float bottom = axes.Bottom - band * step;
            paint.Color = Above(band == 0 ? double.NegativeInfinity : Levels[band - 1]).ToSKColor();
            canvas.DrawRect(new(left, axes.Top, right, bottom), paint);
            if (band > 0)
            {
                Lettering.Write(canvas, Numerals.Of(Levels[band - 1]), right + 5, bottom + 4, 12);
            }
        }

        paint.Color = SKColors.Black;
        paint.IsStroke = true;
        paint.StrokeWidth = 1;
        canvas.DrawRect(new(left, axes.Top, right, axes.Bottom), paint);
        canvas.DrawLine(left, axes.VerticalCenter, right, axes.VerticalCenter, paint);
    }
}
