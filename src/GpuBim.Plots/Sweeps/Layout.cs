using GpuBim.Campaigns;
using GpuBim.Plots.Drawing;

namespace GpuBim.Plots.Sweeps;

/// <summary>
/// Where each parameter of a campaign goes: the one with the most values along the axis, the next into colours, and the rest
/// onto separate sheets. Where there are too many values, evenly spaced ones are shown, the first and last among them.
/// </summary>
internal sealed class Layout
{
    public const int MaxSheets = 6;
    private const int MaxAlong = 1000, MaxAcross = 120;

    private readonly Dimension[] rest;

    public Layout(Campaign campaign)
    {
        // Ties go to the later parameter, so that the separation comes before the angle.
        Dimension[] all = Dimension.Of(campaign);
        Dimension[] ranked = [.. Enumerable.Reverse(all).OrderByDescending(d => d.IsDiscrete ? Math.Min(d.Count, 1.5) : d.Count)];
        Along = ranked[0].Count > 1 ? ranked[0] : all.Last(d => !d.IsDiscrete);
        Across = ranked is [_, { Count: > 1 } second, ..] ? second : null;
        rest = [.. all.Where(d => d != Along && d != Across)];
        SliceCount = rest.Aggregate(1, (count, d) => count * d.Count);
        Campaign = campaign;
    }

    public Campaign Campaign { get; }

    /// <summary>The line on units at the foot of each sheet.</summary>
    public string Footer => Campaign is SceneCampaign ? $"Units: {Campaign.UnitNames.Summary}." : Captions.Units;

    public Dimension Along { get; }

    /// <summary>Null if only one parameter varies.</summary>
    public Dimension? Across { get; }

    private int SliceCount { get; }

    /// <summary>At most so many of the indices below a count.</summary>
    public static int[] Spread(int count, int most) => count <= most
        ? [.. Enumerable.Range(0, count)]
        : [.. Enumerable.Range(0, most).Select(k => (int)Math.Round(k * (count - 1.0) / (most - 1)))];

    /// <summary>The rows of each sheet, numbered from 1. Only those are held, however many the campaign has.</summary>
    public IEnumerable<(int Number, CampaignRow[] Rows)> Slices(IEnumerable<CampaignRow> rows, CancellationToken cancellation)
    {
        int[] slices = Spread(SliceCount, MaxSheets);
        HashSet<int> along = [.. Spread(Along.Count, MaxAlong)], across = [.. Spread(Across?.Count ?? 1, MaxAcross)];
        int Number(CampaignRow row) =>
            Array.IndexOf(slices, rest.Aggregate(0, (slice, d) => slice * d.Count + d.IndexAt(row))) + 1;
        bool IsShown(CampaignRow row)
        {
            cancellation.ThrowIfCancellationRequested();
            return along.Contains(Along.IndexAt(row)) && across.Contains(Across?.IndexAt(row) ?? 0) && Number(row) > 0;
        }

        return rows.Where(IsShown).GroupBy(Number, (number, slice) => (number, slice.ToArray()));
    }

    /// <summary>What the rows of a sheet have in common, and what the sheets leave out.</summary>
    public string Title(CampaignRow[] rows)
    {
        int absent = rows.Count(row => !row.IsOk);
        return string.Join(",  ", rest.Select(d => d.Text(rows[0])))
            + (SliceCount > MaxSheets ? $"  ({MaxSheets} of {Numerals.Of(SliceCount)} such cases are drawn)" : "")
            + (absent > 0 ? $"  ({absent} of {rows.Length} points failed or are missing)" : "");
    }
}
