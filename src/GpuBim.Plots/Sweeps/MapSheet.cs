using GpuBim.Campaigns;
using GpuBim.Plots.Drawing;
using GpuBim.Plots.Maps;

namespace GpuBim.Plots.Sweeps;

/// <summary>Force and torque over the two parameters with the most values, by the first method that has results.</summary>
internal static class MapSheet
{
    /// <summary>With fewer values a side, a map would show mostly its own interpolation.</summary>
    private const int FewestValues = 5;

    /// <summary>The sheet, or null if the rows do not make a map.</summary>
    public static Sheet? Of(Layout layout, CampaignRow[] slice)
    {
        PairRow[] ok = [.. slice.OfType<PairRow>().Where(row => row.IsOk)];
        if (layout.Across is not { IsDiscrete: false } across || ok.Length == 0)
        {
            return null;
        }

        Method method = slice.Cast<PairRow>().Select(row => row.Method).First(method => ok.Any(row => row.Method == method));
        PairRow[] rows = [.. slice.Cast<PairRow>().Where(row => row.Method == method && row.Separation > 0)];
        (Dimension x, Dimension y) = layout.Along.Label == Captions.Angle ? (layout.Along, across) : (across, layout.Along);
        if (new[] { x, y }.Any(d => rows.Where(row => row.IsOk).DistinctBy(d.Value).Count() < FewestValues))
        {
            return null;
        }

        Panel PanelOf(Quantity quantity)
        {
            ContourMap MapOf(IEnumerable<PairRow> at) =>
                new(x.ScaleFor(rows), y.ScaleFor(rows), at.Select(row => (x.Value(row), y.Value(row), quantity.Of(row))));

            // A zero that symmetry imposes along an edge of the map is no change of sign.
            IEnumerable<Curve> signChange = MapOf(rows.Where(row => quantity.Of(row) != 0)).SignChange(ContourMap.SignChangePen);
            return MapOf(rows).Panel(quantity.Label, ColorBands.Covering(rows.Select(quantity.Of)), signChange);
        }

        Panel[] panels = [.. new[] { Quantity.RadialForce, Quantity.Torque }.Where(q => q.IsNonzeroIn(rows)).Select(PanelOf)];
        string title = $"{EnumNames.NameOf(method)},  {layout.Title(rows)}";
        return panels.Length == 0
            ? null
            : new(title, panels.Length, panels, [("change of sign", ContourMap.SignChangePen)])
            {
                PanelSize = ContourMap.PanelSize,
            };
    }
}
