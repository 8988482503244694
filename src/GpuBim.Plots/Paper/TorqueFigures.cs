using GpuBim.Campaigns;
using GpuBim.Plots.Drawing;
using ScottPlot;

namespace GpuBim.Plots.Paper;

/// <summary>The torque on the prolate body, by the solver and both reflections.</summary>
internal static class TorqueFigures
{
    private static readonly (string, Pen)[] Methods =
        [Figure.Style(Method.Bim), Figure.Style(Method.Reflection1), Figure.Style(Method.Reflection2)];
    private static readonly Pen StablePen = Pen.Dots(Pen.Black, 13), UnstablePen = Pen.Circles(Pen.Black, 13);

    public static Figure AgainstSeparation(Study study)
    {
        PairRow[] rows = [.. study.Oblique.Where(row => row.Pair.Kappa == Study.Prolate)];
        Panel PanelOf(string title, Scale y, double nearest) => new(title, Figure.SeparationAxis, y)
        {
            Curves = Figure.ByMethod(rows.Where(row => row.Separation >= nearest), Figure.SeparationAxis, Quantity.Torque),
        };
        var sheet = new Sheet(
            "Torque on the prolate spheroid: κ = 4, ψ = 45°, Q₁ = 1, Q₂ = 2",
            Columns: 2,
            [
                PanelOf("logarithmic in both signs", new SignedLogScale(Quantity.Torque.Label, 1e-3), 0),
                PanelOf("linear, where the reflections fail", new LinearScale(Quantity.Torque.Label), 0.03),
            ],
            Methods)
        {
            PanelSize = (520, 430),
        };
        return new("torque-separation", sheet, ("", TableOf(rows)));
    }

    public static Figure AgainstAngle(Study study)
    {
        // A positive torque turns the axis towards the sphere and so reduces ψ:
        // a zero is stable where the torque rises through it.
        PairRow[] solved = [.. study.Turning.Where(row => row.Method == Method.Bim)];
        bool IsStable(int i) => i + 1 < solved.Length ? solved[i + 1].Torque > 0 : solved[i - 1].Torque < 0;
        ILookup<bool, (double Psi, double Torque)> rests = Enumerable.Range(0, solved.Length)
            .Where(i => Quantity.IsSymmetric(solved[i]))
            .ToLookup(IsStable, i => (solved[i].Pair.PsiDegrees, 0.0));
        var panel = new Panel("", Figure.AngleAxis, new LinearScale(Quantity.Torque.Label))
        {
            Curves =
            [
                .. Figure.ByMethod(study.Turning, Figure.AngleAxis, Quantity.Torque),
                new([.. rests[true]], StablePen),
                new([.. rests[false]], UnstablePen),
            ],
            Notes =
                [.. rests[true].Select(at => new Note($"stable at {Numerals.Of(at.Psi)}°", at.Psi - 3, 0, Alignment.LowerRight))],
        };
        var sheet = new Sheet(
            "Torque on the prolate spheroid: κ = 4, s = 2, Q₁ = Q₂ = 1",
            Columns: 1,
            [panel],
            [.. Methods, ("stable", StablePen), ("unstable", UnstablePen)])
        {
            PanelSize = (780, 460),
        };
        return new("torque-angle", sheet, ("", TableOf(study.Turning)));
    }

    private static Table TableOf(PairRow[] rows) => Figure.TableOf(rows, ("torque", row => row.Torque));
}
