using GpuBim.Campaigns;
using GpuBim.Plots.Drawing;

namespace GpuBim.Plots.Paper;

/// <summary>Φ₁₁, Φ₁₂ and Φ₂₂ against separation, a row for each shape.</summary>
internal static class PotentialFigure
{
    public static Figure Of(Study study)
    {
        PairRow[] rows = [.. study.Spheres, .. study.Oblique.Where(row => row.Method != Method.Reflection1)];
        Panel[] panels =
        [
            .. from shape in rows.GroupBy(row => row.Pair)
               from entry in new[] { Quantity.Phi11, Quantity.Phi12, Quantity.Phi22 }
               let title = Captions.Shape(shape.Key) + (shape.Key.Kappa == 1 ? "" : $", ψ = {Numerals.Of(shape.Key.PsiDegrees)}°")
               select new Panel(title, Figure.SeparationAxis, new LinearScale(entry.Label))
               {
                   Curves = Figure.ByMethod(shape, Figure.SeparationAxis, entry),
               },
        ];
        var sheet = new Sheet(
            "Potential matrix of a spheroid (1) and a sphere of equal area (2)",
            Columns: 3,
            panels,
            [Figure.Style(Method.Bim), Figure.Style(Method.Reflection2), Figure.Style(Method.Exact)])
        {
            PanelSize = (400, 310),
        };
        Table table = Figure.TableOf(rows, ("phi11", row => row.Phi11), ("phi12", row => row.Phi12), ("phi22", row => row.Phi22));
        return new("potential-matrix", sheet, ("", table));
    }
}
