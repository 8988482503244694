using GpuBim.Files;
using GpuBim.Plots.Bodies;
using GpuBim.Plots.Drawing;
using SkiaSharp;

namespace GpuBim.Plots;

/// <summary>A picture of a solved scene.</summary>
internal static class ScenePlot
{
    private const int Side = 560, Top = 44, Bottom = 34;

    /// <summary>
    /// Draws the bodies in the colours of their surface charge, with the forces, the ground plane and the field, as a PNG file.
    /// Where there is a narrow gap, a second view looks along it. An older file is replaced.
    /// </summary>
    /// <param name="solution">The result of a method that finds the surface charge.</param>
    /// <param name="path">The file to write.</param>
    /// <exception cref="InvalidInputException">The solution has no surface charge.</exception>
    /// <exception cref="IOException">The file cannot be written, or the graphics library does not load.</exception>
    public static void Draw(Solution solution, string path)
    {
        ArgumentNullException.ThrowIfNull(solution);
        ArgumentNullException.ThrowIfNull(path);
        byte[] png = Png(solution);
        AtomicFile.Write(path, stream => stream.Write(png));
    }

    /// <summary>Returns the bytes of that file.</summary>
    public static byte[] Png(Solution solution)
    {
        Lettering.Require();
        var skin = new Skin(TileMesh.Of(solution), solution.Scene);
        var colors = ChargeColors.For(skin.Facets);
        var stage = new Stage(solution, skin, colors);
        Vector3D[] views = Viewpoints.Of(solution.Scene, skin.Facets);
        int side = views.Length > 1 ? Side : Side * 5 / 4, height = Top + Side + Bottom;
        float width = views.Length * side + ChargeColors.BarRoom;

        return Raster.Png(width, height, canvas =>
        {
            var size = new SKSize(side, Side);
            double zoom = views.Min(view => new Camera(view).Framing(stage.Extent, size).Zoom);
            foreach ((int i, Vector3D view) in views.Index())
            {
                canvas.Save();
                canvas.Translate(i * side, Top);
                stage.Draw(canvas, new Camera(view).Framing(stage.Extent, size, zoom), size, withKey: i == 0);
                string title = i == 0 ? "Surface charge" + (stage.HasForces ? " and forces" : "") : "Along the narrowest gap";
                Lettering.Write(canvas, title, (side - Lettering.Width(title, 17)) / 2, -14, 17);
                canvas.Restore();
            }

            var units = new UnitNames(solution.Scene.LengthUnit);
            var bar = SKRect.Create(views.Length * side + 12, Top + 70, 18, Side - 140);
            colors.DrawBar(canvas, bar, units.Title("σ", "density"));
            Lettering.Write(canvas, Footer(solution, units, stage.HasForces), 14, height - 12, 12);
            Lettering.Write(canvas, Extremes(solution, units), 14, height - 28, 12);
        });
    }

    /// <summary>The colours stop short of the peak in a gap, which may be decades above them.</summary>
    private static string Extremes(Solution solution, UnitNames units) =>
        $"At the nodes, σ runs from {Numerals.Of(solution.SurfaceCharge.Min(point => point.Density), 2)} to "
        + $"{Numerals.Of(solution.SurfaceCharge.Max(point => point.Density), 2)}{units.Suffix("density")}.";

    private static string Footer(Solution solution, UnitNames units, bool hasForces) =>
        $"Units: {units.Summary}; capacitances are Maxwell's."
        + (hasForces
            ? $"  Largest force: {Numerals.Of(solution.Forces.Max(force => force.Length), 3)}{units.Suffix("force")}."
            : "")
        + (solution.Converged ? "" : "  The tolerance was NOT MET.");
}
