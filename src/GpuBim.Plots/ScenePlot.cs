using GpuBim.Files;
using GpuBim.Plots.Bodies;
using GpuBim.Plots.Drawing;
using GpuBim.Plots.Gaps;
using SkiaSharp;

namespace GpuBim.Plots;

/// <summary>A picture of a solved scene.</summary>
internal static class ScenePlot
{
    private const int Side = 560, Top = 44, Bottom = 34;

    /// <summary>
    /// Draws the bodies in the colours of their surface charge, with the forces, the ground plane and the field, as a PNG file.
    /// Where there is a narrow gap, a close view of it stands beside them. An older file is replaced.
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
        NarrowGap? gap = NarrowGap.In(solution.Scene);
        GapSection? section = gap is null ? null : GapSection.Through(gap, solution.Scene, skin.Facets);
        var size = new SKSize(section is null ? Side * 5 / 4 : Side, Side);
        Camera camera = new Camera(gap is null ? Viewpoints.Usual : Viewpoints.Into(gap.Normal)).Framing(stage.Extent, size);
        float sceneWidth = size.Width + ChargeColors.BarRoom;
        float height = Top + Side + Bottom;

        return Raster.Png(sceneWidth + (section is null ? 0 : Side), height, canvas =>
        {
            canvas.Save();
            canvas.Translate(0, Top);
            stage.Draw(canvas, camera, size);
            string title = "Surface charge" + (stage.HasForces ? " and forces" : "");
            Lettering.Write(canvas, title, (size.Width - Lettering.Width(title, 17)) / 2, -14, 17);
            if (section is not null)
            {
                Stage.DrawRing(canvas, camera.Pixel(section.Origin));
            }

            canvas.Restore();

            var units = new UnitNames(solution.Scene.LengthUnit);
            colors.DrawBar(canvas, SKRect.Create(size.Width + 12, Top + 70, 18, Side - 140), units.Title("σ", "density"));
            if (section is not null)
            {
                new GapPanels(section, solution.Scene).Draw(canvas, SKRect.Create(sceneWidth, 4, Side, Top + Side));
            }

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
