using ScottPlot;
using SkiaSharp;

namespace GpuBim.Plots.Drawing;

/// <summary>The key to a sheet's curves, in centred lines below its panels, where it can hide no data.</summary>
internal sealed class Key
{
    private const float TextSize = 14, LineHeight = 24, Sample = 34, Gap = 8, Space = 26;

    private readonly List<List<(string Label, Pen Pen)>> lines = [];
    private readonly float width;

    public Key(IEnumerable<(string Label, Pen Pen)> entries, float width)
    {
        this.width = width;
        foreach ((string Label, Pen Pen) entry in entries)
        {
            if (lines.Count == 0 || lines[^1].Append(entry).Sum(Room) > width)
            {
                lines.Add([]);
            }

            lines[^1].Add(entry);
        }
    }

    public float Height => lines.Count * LineHeight + 10;

    public void Draw(SKCanvas canvas, float top)
    {
        foreach ((int row, List<(string Label, Pen Pen)> line) in lines.Index())
        {
            float x = (width - line.Sum(Room) + Space) / 2;
            float y = top + (row + 0.6f) * LineHeight;
            foreach ((string label, Pen pen) in line)
            {
                pen.DrawLine(canvas, new(x, y), new(x + Sample, y));
                pen.DrawMarkers(canvas, new Pixel(x + Sample / 2, y));
                Lettering.Write(canvas, label, x + Sample + Gap, y + 5, TextSize);
                x += Room((label, pen));
            }
        }
    }

    private static float Room((string Label, Pen Pen) entry) => Sample + Gap + Lettering.Width(entry.Label, TextSize) + Space;
}
