using GpuBim.Plots.Drawing;

namespace GpuBim.Plots.Maps;

/// <summary>Marching squares. A node that is missing or off the grid is below every level, so each contour closes.</summary>
internal static class Contours
{
    /// <summary>The loops around the values above a level; a loop inside another is a hole.</summary>
    public static IEnumerable<(double X, double Y)[]> Loops(Grid grid, double level) =>
        Trace(grid, level).Select(loop => loop.Select(crossing => crossing.Point).ToArray());

    /// <summary>The curves on which the values equal a level: the loops, except along the edge of the data.</summary>
    public static IEnumerable<(double X, double Y)[]> Lines(Grid grid, double level) =>
        from loop in Trace(grid, level)
        let start = Math.Max(0, loop.FindIndex(crossing => crossing.OnEdge))
        from run in Runs.Of(loop.Skip(start).Concat(loop.Take(start + 1)), crossing => !crossing.OnEdge)
        where run.Length > 1
        select Array.ConvertAll(run, crossing => crossing.Point);

    private static IEnumerable<List<Crossing>> Trace(Grid grid, double level)
    {
        double At(int i, int j) => i < 0 || j < 0 || i >= grid.X.Length || j >= grid.Y.Length ? double.NaN : grid.Values[i][j];
        bool Above(int i, int j) => At(i, j) > level;

        Crossing Cross(Link link)
        {
            (int i, int j, int di, int dj) = link;
            double t = (At(i, j) - level) / (At(i, j) - At(i + di, j + dj));
            return double.IsNaN(At(i + di, j + dj))
                ? new((grid.X[i], grid.Y[j]), OnEdge: true)
                : new((double.Lerp(grid.X[i], grid.X[i + di], t), double.Lerp(grid.Y[j], grid.Y[j + dj], t)), OnEdge: false);
        }

        // The contour crosses the cell to the left of a link, keeping as close as it can to the node above the level.
        Link Next(Link link)
        {
            (int i, int j, int di, int dj) = link;
            return !Above(i - dj, j + di) ? new(i, j, -dj, di)
                : !Above(i - dj + di, j + di + dj) ? new(i - dj, j + di, di, dj)
                : new(i - dj + di, j + di + dj, dj, -di);
        }

        HashSet<Link> seen = [];
        for (int i = 0; i < grid.X.Length; i++)
        {
            for (int j = 0; j < grid.Y.Length; j++)
            {
                // Every loop crosses a link that points along x.
                if (Above(i, j) && !Above(i + 1, j) && !seen.Contains(new(i, j, 1, 0)))
                {
                    List<Crossing> loop = [];
                    for (var link = new Link(i, j, 1, 0); seen.Add(link); link = Next(link))
                    {
                        loop.Add(Cross(link));
                    }

                    yield return loop;
                }
            }
        }
    }

    /// <summary>The step from a node above the level to a neighbour that is not.</summary>
    private readonly record struct Link(int I, int J, int StepI, int StepJ);

    private readonly record struct Crossing((double X, double Y) Point, bool OnEdge);
}
