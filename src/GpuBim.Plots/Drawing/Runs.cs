namespace GpuBim.Plots.Drawing;

internal static class Runs
{
    /// <summary>The longest stretches of a sequence in which every item is kept.</summary>
    public static IEnumerable<T[]> Of<T>(IEnumerable<T> items, Func<T, bool> keep)
    {
        List<List<T>> runs = [[]];
        foreach (T item in items)
        {
            if (keep(item))
            {
                runs[^1].Add(item);
            }
            else
            {
                runs.Add([]);
            }
        }

        return runs.Where(run => run.Count > 0).Select(run => run.ToArray());
    }
}
