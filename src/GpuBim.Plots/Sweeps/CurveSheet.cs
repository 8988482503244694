using GpuBim.Campaigns;
using GpuBim.Plots.Drawing;
using ScottPlot;

namespace GpuBim.Plots.Sweeps;

/// <summary>A panel for each result, with a colour for each value of the second parameter and a kind of line for each method.</summary>
internal static class CurveSheet
{
    /// <summary>A curve with more points than this has no markers.</summary>
    private const int MostMarkers = 40;

    public static Sheet Of(Layout layout, CampaignRow[] rows)
    {
        CampaignRow[][] families = [.. rows.GroupBy(row => layout.Across?.IndexAt(row), (_, family) => family.ToArray())];
        Method?[] methods = [.. rows.Select(MethodOf).Distinct()];
        bool marked = layout.Along.Count <= MostMarkers;
        (CampaignRow[] Rows, Color Ink)[] shown = [.. Layout.Spread(families.Length, Pen.Inks.Count).Select(i => families[i]).Zip(Pen.Inks)];

        // Without a second parameter the colours are free for the methods.
        Pen PenOf(int method, Color ink) => Styled(method, layout.Across is null ? Pen.Inks[method] : ink, marked);
        (CampaignRow[] Rows, Pen Pen)[] series =
        [
            .. from family in shown
               from method in methods.Index()
               select (family.Rows.Where(row => MethodOf(row) == method.Item).OrderBy(layout.Along.Value).ToArray(), PenOf(method.Index, family.Ink)),
        ];

        Scale x = layout.Along.ScaleFor(rows);
        Panel PanelOf(Quantity quantity) => new("", x, Scale.Suiting(quantity.Label, series.SelectMany(s => s.Rows).Select(quantity.Of)))
        {
            Curves = [.. series.Select(s => new Curve([.. s.Rows.Select(row => (layout.Along.Value(row), quantity.Of(row)))], s.Pen))],
        };
        Panel[] panels =
        [
            .. (rows[0] is PairRow ? Quantity.OfPairs : Quantity.OfContacts)
                .Where(quantity => rows.Any(row => Math.Abs(quantity.Of(row)) > 0))
                .Select(PanelOf),
        ];
        return new(layout.Title(rows), panels.Length == 4 ? 2 : 3, panels,
        [
            .. layout.Across is null ? [] : shown.Select(family => (layout.Across.Text(family.Rows[0]), Pen.Solid(family.Ink))),
            .. methods.OfType<Method>().Select((method, i) => (Captions.Of(method), PenOf(i, Pen.Black))),
        ]);
    }

    private static Method? MethodOf(CampaignRow row) => (row as PairRow)?.Method;

    private static Pen Styled(int method, Color ink, bool marked) => method switch
    {
        0 => Pen.Solid(ink) with { Marker = marked ? MarkerShape.FilledCircle : MarkerShape.None, MarkerSize = 5 },
        1 => Pen.Dotted(ink),
        2 => Pen.Dashed(ink),
        _ => Pen.Solid(ink, 0.7f) with
        {
            Marker = new[] { MarkerShape.OpenCircle, MarkerShape.OpenSquare, MarkerShape.OpenTriangleUp, MarkerShape.Eks }[method - 3],
        },
    };
}
