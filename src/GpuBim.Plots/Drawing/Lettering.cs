using ScottPlot;
using SkiaSharp;

namespace GpuBim.Plots.Drawing;

/// <summary>The font of every plot. It is part of this assembly, since a compute node may have no fonts at all.</summary>
internal static class Lettering
{
    private static readonly Lazy<SKTypeface> Loaded = new(Load);

    public static SKTypeface Typeface => Loaded.Value;

    /// <summary>A rule that carries the font into an SVG file, under the name by which Skia refers to it there.</summary>
    public static string FontFace =>
        $"@font-face {{ font-family: '{Typeface.FamilyName}'; "
        + $"src: url(data:font/ttf;base64,{Convert.ToBase64String(Bytes())}); }}";

    /// <summary>Fails in one line, before ScottPlot would fail in a type initialiser.</summary>
    /// <exception cref="IOException">Skia's native library does not load.</exception>
    public static void Require() => _ = Typeface;

    /// <summary>Sets a label in the font. ScottPlot's default font is global, so it is left alone.</summary>
    public static void Apply(LabelStyle label, float size)
    {
        label.Font = Typeface;
        label.FontSize = size;
        label.Bold = false;
    }

    public static float Width(string text, float size)
    {
        using SKFont font = Font(size);
        return font.MeasureText(text);
    }

    /// <summary>Writes a line of text from the left end of its baseline.</summary>
    public static void Write(SKCanvas canvas, string text, float x, float y, float size)
    {
        using SKFont font = Font(size);
        using var paint = new SKPaint { Color = SKColors.Black, IsAntialias = true };
        canvas.DrawText(text, x, y, font, paint);
    }

    private static SKFont Font(float size) => new(Typeface, size) { Subpixel = true, Hinting = SKFontHinting.None };

    private static byte[] Bytes()
    {
        using Stream stream = typeof(Lettering).Assembly.GetManifestResourceStream("DejaVuSans.ttf")!;
        byte[] bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }

    private static SKTypeface Load()
    {
        try
        {
            using SKData data = SKData.CreateCopy(Bytes());
            return SKTypeface.FromData(data);
        }
        catch (Exception error) when (error.GetBaseException() is DllNotFoundException or BadImageFormatException)
        {
            throw new IOException(
                "plots need the native library libSkiaSharp, which does not load here; restore the folder runtimes beside "
                + "the program, or copy the results to another machine and draw them there.",
                error);
        }
    }
}
