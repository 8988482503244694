using GpuBim.Plots.Drawing;
using SkiaSharp;

namespace GpuBim.Plots.Bodies;

/// <summary>A continuous diverging palette for σ: blue at −Limit and below, pale at zero, and red at Limit and above.</summary>
internal sealed record ChargeColors(double Limit)
{
    /// <summary>The width of the bar with its labels, in pixels.</summary>
    public const float BarRoom = 124;

    /// <summary>σ is unbounded at edges and peaks in gaps, so this share of each body's area may lie beyond the scale.</summary>
    private const double Beyond = 0.06;

    private static readonly SKColor[] Ramp = Array.ConvertAll(
        ["#1A4C96", "#3A82C0", "#86BBDC", "#C9E0EE", "#F6F5F2", "#FBD5BE", "#F2A07C", "#D9594A", "#A3172C"], SKColor.Parse);

    private static readonly double[] Ticks = [-1, -0.5, -0.25, -0.1, 0, 0.1, 0.25, 0.5, 1];

    public static ChargeColors For(IReadOnlyList<Facet> facets)
    {
        double size = facets.GroupBy(facet => facet.Body).Max(Quantile);
        if (!(size > 0))
        {
            return new(1);
        }

        double decade = Math.Pow(10, Math.Floor(Math.Log10(size)));
        return new(decade * Array.Find([1, 1.2, 1.6, 2, 3, 4, 5, 6, 8, 10], digit => digit * decade >= size * (1 - 1e-9)));
    }

    public SKColor Of(double density)
    {
        double along = (Ramp.Length - 1) * (Position(double.IsNaN(density) ? 0 : density / Limit) + 1) / 2;
        int stop = Math.Min((int)along, Ramp.Length - 2);
        byte Mix(byte low, byte high) => (byte)Math.Round(low + (along - stop) * (high - low));
        SKColor a = Ramp[stop];
        SKColor b = Ramp[stop + 1];
        return new(Mix(a.Red, b.Red), Mix(a.Green, b.Green), Mix(a.Blue, b.Blue));
    }

    /// <summary>Draws the bar, whose pointed ends stand for the values beyond it.</summary>
    public void DrawBar(SKCanvas canvas, SKRect bar, string title)
    {
        using var outline = new SKPath();
        outline.AddPoly(
        [
            new(bar.Left, bar.Top), new(bar.MidX, bar.Top - bar.Width), new(bar.Right, bar.Top),
            new(bar.Right, bar.Bottom), new(bar.MidX, bar.Bottom + bar.Width), new(bar.Left, bar.Bottom),
        ]);
        using var gradient = SKShader.CreateLinearGradient(new(0, bar.Bottom), new(0, bar.Top), Ramp, SKShaderTileMode.Clamp);
        using var paint = new SKPaint { Shader = gradient, IsAntialias = true };
        canvas.DrawPath(outline, paint);
        paint.Shader = null;
        paint.Color = SKColors.Black;
        paint.IsStroke = true;
        paint.StrokeWidth = 1;
        canvas.DrawPath(outline, paint);
        foreach (double share in Ticks)
        {
            float y = bar.MidY - (float)Position(share) * bar.Height / 2;
            canvas.DrawLine(bar.Right, y, bar.Right + 4, y, paint);
            Lettering.Write(canvas, Numerals.Of(share * Limit, 3), bar.Right + 8, y + 4, 12);
        }

        Lettering.Write(canvas, title, bar.Left + 3, bar.Top - bar.Width - 12, 16);
    }

    /// <summary>From −1 to 1. Linear near zero and logarithmic beyond, so that plain faces show beside a gap's peak.</summary>
    private static double Position(double share) => Math.Asinh(10 * Math.Clamp(share, -1, 1)) / Math.Asinh(10);

    private static double Quantile(IEnumerable<Facet> body)
    {
        double spare = Beyond * body.Sum(facet => facet.Area);
        IEnumerable<Facet> densestFirst = body.OrderByDescending(facet => Math.Abs(facet.Density));
        return Math.Abs(densestFirst.First(facet => (spare -= facet.Area) < 0).Density);
    }
}
