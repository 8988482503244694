using GpuBim.Campaigns;
using GpuBim.Plots.Drawing;
using GpuBim.Plots.Sweeps;

namespace GpuBim.Plots;

/// <summary>A first look at the results of any campaign.</summary>
internal static class CampaignPlots
{
    /// <summary>
    /// Draws each result against the parameter with the most values, as curves-N.png and .svg, and maps of the main results over
    /// two parameters as map-N.png and .svg: at most six of each kind. Points that failed or are missing leave gaps.
    /// </summary>
    /// <param name="results">A campaign, finished or not.</param>
    /// <param name="folder">Where the pictures go; it is created if need be, and older pictures are replaced.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <returns>The paths of the files; none if no point is ok.</returns>
    /// <exception cref="IOException">A file cannot be written, or the graphics library does not load.</exception>
    public static IReadOnlyList<string> Draw(CampaignResults results, string folder, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(results);
        Lettering.Require();
        var output = new Output(folder);
        foreach ((string name, Sheet sheet) in Sheets(results, cancellation))
        {
            cancellation.ThrowIfCancellationRequested();
            output.Picture(name, sheet);
        }

        return output.Paths;
    }

    internal static IEnumerable<(string Name, Sheet Sheet)> Sheets(
        CampaignResults results, CancellationToken cancellation = default)
    {
        var layout = new Layout(results.Campaign);
        foreach ((int number, CampaignRow[] rows) in layout.Slices(results.Rows, cancellation))
        {
            if (Array.Exists(rows, row => row.IsOk))
            {
                if (CurveSheet.Of(layout, rows) is { Panels.Count: > 0 } curves)
                {
                    yield return ($"curves-{number}", curves);
                }

                if (MapSheet.Of(layout, rows) is Sheet map)
                {
                    yield return ($"map-{number}", map);
                }
            }
        }
    }
}
