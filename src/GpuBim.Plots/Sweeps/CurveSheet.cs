using GpuBim.Campaigns;
using GpuBim.Plots.Drawing;
using ScottPlot;

namespace GpuBim.Plots.Sweeps;

/// <summary>A panel for each result, with colours for the second parameter and kinds of line for the methods.</summary>
internal static class CurveSheet
{
    /// <summary>A curve with more points than this has no markers.</summary>
    private const int MaxMarkers = 40;

    private static readonly MarkerShape[] FurtherMethods =
        [MarkerShape.OpenCircle, MarkerShape.OpenSquare, MarkerShape.OpenTriangleUp, MarkerShape.Eks];

    public static Sheet Of(Layout layout, CampaignRow[] rows)
    {
        CampaignRow[][] families = [.. rows.GroupBy(row => layout.Across?.IndexAt(row), (_, family) => family.ToArray())];
        Method?[] methods = [.. rows.Select(MethodOf).Distinct()];
        bool marked = layout.Along.Count <= MaxMarkers;
        (CampaignRow[] Rows, Color Ink)[] shown =
            [.. Layout.Spread(families.Length, Pen.Inks.Count).Select(i => families[i]).Zip(Pen.Inks)];

        // Without a second parameter the colours are free for the methods.
        Pen PenOf(int method, Color ink) =>
            Styled(method, layout.Across is null ? Pen.Inks[method % Pen.Inks.Count] : ink, marked);
        (CampaignRow[] Rows, Pen Pen)[] series =
        [
            .. from family in shown
               from method in methods.Index()
               let line = family.Rows.Where(row => MethodOf(row) == method.Item).OrderBy(layout.Along.Value)
               select (line.ToArray(), PenOf(method.Index, family.Ink)),
        ];

        Scale x = layout.Along.ScaleFor(rows);
        Panel PanelOf(Quantity y) => new("", x, Scale.Suiting(y.Label, series.SelectMany(s => s.Rows).Select(y.Of)))
        {
            Curves = [.. series.Select(s => new Curve([.. s.Rows.Select(row => (layout.Along.Value(row), y.Of(row)))], s.Pen))],
        };
        IEnumerable<Quantity> quantities = layout.Campaign switch
        {
            SceneCampaign scenes => SceneQuantities.ForCurves(scenes, rows),
            PairCampaign => Quantity.OfPairs,
            _ => Quantity.OfContacts,
        };
        Panel[] panels = [.. quantities.Where(quantity => quantity.IsNonzeroIn(rows)).Select(PanelOf)];
        string omitted = shown.Length < families.Length ? $"  ({shown.Length} of {families.Length} curves are drawn)" : "";
        return new(layout.Title(rows) + omitted, panels.Length == 4 ? 2 : 3, panels,
        [
            .. layout.Across is null ? [] : shown.Select(family => (layout.Across.Text(family.Rows[0]), Pen.Solid(family.Ink))),
            .. methods.OfType<Method>().Select((method, i) => (EnumNames.NameOf(method), PenOf(i, Pen.Black))),
        ])
        {
            Footer = layout.Footer,
        };
    }

    private static Method? MethodOf(CampaignRow row) => (row as PairRow)?.Method;

    private static Pen Styled(int method, Color ink, bool marked) => method switch
    {
        0 => Pen.Solid(ink) with { Marker = marked ? MarkerShape.FilledCircle : MarkerShape.None, MarkerSize = 5 },
        1 => Pen.Dotted(ink),
        2 => Pen.Dashed(ink),
        _ => Pen.Solid(ink, 0.7f) with { Marker = FurtherMethods[(method - 3) % FurtherMethods.Length] },
    };
}
