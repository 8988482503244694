using GpuBim.Campaigns;
using GpuBim.Plots.Drawing;
using GpuBim.Plots.Maps;

namespace GpuBim.Plots.Paper;

/// <summary>Force and torque over (ψ, s): a row for each spheroid, and a column for each ratio of the charges.</summary>
internal static class MapFigures
{
    private static readonly Pen ReflectionPen = Pen.Dotted(Pen.Black, 1.6f), ReflectionSignPen = Pen.Dotted(Pen.Black, 3.2f);

    public static Figure Force(Study study) => Of(
        "force-map",
        "Radial force on the sphere, with Q₁ = 1: repulsion in red, attraction in blue",
        [.. study.Maps.Where(row => row.Q2 is 1 or 2)],
        Quantity.RadialForce,
        "forceRadial");

    public static Figure Torque(Study study) => Of(
        "torque-map",
        "Torque on the spheroid, with Q₁ = 1: red turns its axis towards the sphere, blue away",
        [.. study.Maps.Where(row => row.Q2 is 1 or 1.5)],
        Quantity.Torque,
        "torque");

    private static Figure Of(string name, string title, PairRow[] rows, Quantity quantity, string column)
    {
        List<Panel> panels = [];
        List<object[]> zeros = [];
        foreach (IGrouping<(double Kappa, double Q2), PairRow> system in rows.GroupBy(row => (row.Pair.Kappa, row.Q2)))
        {
            (double kappa, double q2) = system.Key;
            ILookup<Method, PairRow> by = system.ToLookup(row => row.Method);
            ColorBands bands = ColorBands.Covering(by[Method.Auto].Select(quantity.Of));
            Curve[] signChange = SignChange(quantity, by[Method.Auto], ContourMap.SignChangePen);
            Curve[] overlay =
            [
                .. MapOf(quantity, by[Method.Reflection2]).Curves(bands, ReflectionPen),
                .. SignChange(quantity, by[Method.Reflection2], ReflectionSignPen),
                .. signChange,
            ];
            string caption = $"{Captions.Shape(system.First().Pair)}, Q₂/Q₁ = {Numerals.Of(q2)}";
            panels.Add(MapOf(quantity, by[Method.Auto]).Panel(caption, bands, overlay));
            zeros.AddRange(signChange.SelectMany(
                (curve, index) => curve.Points.Select(at => new object[] { kappa, 1, q2, index, at.X, at.Y })));
        }

        (string Label, Pen Pen)[] legend =
        [
            ("solver", ContourMap.ContourPen), ("its change of sign", ContourMap.SignChangePen),
            ("second reflection, at the same levels", ReflectionPen), ("its change of sign", ReflectionSignPen),
        ];
        legend = [.. legend.IntersectBy(panels.SelectMany(panel => panel.Curves).Select(curve => curve.Pen), entry => entry.Pen)];
        return new(
            name,
            new(title, Columns: 2, panels, legend) { PanelSize = ContourMap.PanelSize },
            ("", Figure.TableOf(rows, (column, quantity.Read))),
            ("-zero", new(["kappa", "q1", "q2", "curve", "psiDegrees", "separation"], zeros)));
    }

    private static ContourMap MapOf(Quantity quantity, IEnumerable<PairRow> rows) =>
        new(Figure.AngleAxis, Figure.SeparationAxis, rows.Select(row => (row.Pair.PsiDegrees, row.Separation, quantity.Of(row))));

    private static Curve[] SignChange(Quantity quantity, IEnumerable<PairRow> rows, Pen pen) =>
        [.. MapOf(quantity, rows.Where(row => quantity.Of(row) != 0)).SignChange(pen)];
}
