using GpuBim.Campaigns;
using GpuBim.Plots.Drawing;
using GpuBim.Plots.Maps;

namespace GpuBim.Plots.Paper;

/// <summary>A picture and its numbers. Each table's suffix follows the figure's name in the name of its file.</summary>
internal sealed record Figure(string Name, Sheet Sheet, params (string Suffix, Table Table)[] Tables)
{
    public static Scale SeparationAxis { get; } = new LogScale(Captions.Separation);

    public static Scale AngleAxis { get; } = new AngleScale(Captions.Angle);

    /// <summary>The legend and the pen of each method, the same in every figure.</summary>
    public static (string Label, Pen Pen) Style(Method method) => method switch
    {
        Method.Exact => ("exact series", Pen.Solid(Pen.Black, 1.3f)),
        Method.Lubrication => ("lubrication law", Pen.Solid(Pen.Black, 1.3f)),
        Method.Reflection1 => ("first reflection", Pen.Dashed(Pen.Inks[2])),
        Method.Reflection2 => ("second reflection", Pen.Dotted(Pen.Inks[1])),
        _ => ("solver", Pen.Circles(Pen.Inks[0])),
    };

    /// <summary>A curve for each method among the rows, against ψ on an axis of angles and otherwise against s.</summary>
    public static Curve[] ByMethod(IEnumerable<PairRow> rows, Scale x, Quantity y) =>
        [.. rows.GroupBy(row => row.Method, (method, same) => CurveOf([.. same], x, y, Style(method).Pen))];

    /// <summary>Markers at the rows, or a smooth line through them.</summary>
    public static Curve CurveOf(PairRow[] rows, Scale x, Quantity y, Pen pen)
    {
        double[] along = Array.ConvertAll(rows, row => x is AngleScale ? row.Pair.PsiDegrees : row.Separation);
        double[] nodes = Array.ConvertAll(along, x.Position);
        double[] values = Array.ConvertAll(rows, y.Of);
        return pen.Width == 0
            ? new([.. along.Zip(values)], pen)
            : new([.. Cubic.Refine(nodes, nodes).Select(x.Value).Zip(Cubic.Refine(nodes, values))], pen);
    }

    /// <summary>The parameters of each row and the given results, under their names in a campaign's results.csv.</summary>
    public static Table TableOf(IEnumerable<PairRow> rows, params (string Column, Func<PairRow, double> Value)[] results) => new(
        [
            "kappa", "gamma", "psiDegrees", "separation", "q1", "q2", "method",
            .. results.Select(result => result.Column),
            "status",
        ],
        rows.Select(row => (object[])
        [
            row.Pair.Kappa, row.Pair.Gamma, row.Pair.PsiDegrees, row.Separation, row.Q1, row.Q2, EnumNames.NameOf(row.Method),
            .. results.Select(result => result.Value(row)), row.Status,
        ]));
}
