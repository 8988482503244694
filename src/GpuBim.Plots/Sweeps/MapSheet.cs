using GpuBim.Campaigns;
using GpuBim.Plots.Drawing;
using GpuBim.Plots.Maps;

namespace GpuBim.Plots.Sweeps;

/// <summary>
/// Maps over the two parameters with the most values: of a pair's force and torque, by the first method that has results, or of
/// a scene's main results.
/// </summary>
internal static class MapSheet
{
    /// <summary>With fewer values a side, a map would show mostly its own interpolation.</summary>
    private const int FewestValues = 5;

    /// <summary>The sheet, or null if the rows do not make a map.</summary>
    public static Sheet? Of(Layout layout, CampaignRow[] slice)
    {
        if (layout.Across is not { IsDiscrete: false } across || layout.Campaign is DeltaCampaign)
        {
            return null;
        }

        Method? method = FirstMethodWithResults([.. slice.OfType<PairRow>()]);
        CampaignRow[] rows = [.. slice.Where(row => row is not PairRow pair || (pair.Method == method && pair.Separation > 0))];
        (Dimension x, Dimension y) = layout.Along.Label == Captions.Angle ? (layout.Along, across) : (across, layout.Along);
        if (new[] { x, y }.Any(d => rows.Where(row => row.IsOk).DistinctBy(d.Value).Count() < FewestValues))
        {
            return null;
        }

        Panel PanelOf(Quantity quantity)
        {
            ContourMap MapOf(IEnumerable<CampaignRow> at) =>
                new(x.ScaleFor(rows), y.ScaleFor(rows), at.Select(row => (x.Value(row), y.Value(row), quantity.Of(row))));

            // A zero that symmetry imposes along an edge of the map is no change of sign.
            IEnumerable<Curve> signChange = MapOf(rows.Where(row => quantity.Of(row) != 0)).SignChange(ContourMap.SignChangePen);
            return MapOf(rows).Panel(quantity.Label, ColorBands.Covering(rows.Select(quantity.Of)), signChange);
        }

        IEnumerable<Quantity> quantities =
            layout.Campaign is SceneCampaign scenes ? SceneQuantities.ForMaps(scenes) : [Quantity.RadialForce, Quantity.Torque];
        Panel[] panels = [.. quantities.Where(quantity => quantity.IsNonzeroIn(rows)).Select(PanelOf)];
        string title = (method is Method used ? $"{EnumNames.NameOf(used)},  " : "") + layout.Title(rows);
        return panels.Length == 0
            ? null
            : new(title, panels.Length, panels, [("change of sign", ContourMap.SignChangePen)])
            {
                PanelSize = ContourMap.PanelSize,
                Footer = layout.Footer,
            };
    }

    private static Method? FirstMethodWithResults(PairRow[] rows) =>
        rows.GroupBy(row => row.Method).FirstOrDefault(method => method.Any(row => row.IsOk))?.Key;
}
