namespace GpuBim.Files;

/// <summary>The tiles of a solution as cells that share their corners, for files and pictures.</summary>
internal sealed record TileMesh(IReadOnlyList<Vector3D> Points, IReadOnlyList<TileMesh.Cell> Cells)
{
    /// <summary>Corners of one body are the same if they agree to this fraction of its size.</summary>
    private const double Weld = 1e-11;

    /// <exception cref="InvalidInputException">The solution has no surface charge.</exception>
    public static TileMesh Of(Solution solution) => solution.GetSurfaceTiles() is { Count: > 0 } tiles
        ? Of(tiles, solution.Scene)
        : throw new InvalidInputException(
            $"the method {EnumNames.NameOf(solution.Method)} finds no surface charge; solve with NeedsSurfaceCharge.");

    private static TileMesh Of(IReadOnlyList<SurfaceTile> tiles, Scene scene)
    {
        Dictionary<(int Body, long X, long Y, long Z), int> known = [];
        List<Vector3D> points = [];
        int IndexOf(Vector3D point, int body)
        {
            Vector3D steps = (point - scene.Bodies[body].Center) / (Weld * scene.Bodies[body].Shape.OuterRadius);
            var key = (body, (long)Math.Round(steps.X), (long)Math.Round(steps.Y), (long)Math.Round(steps.Z));
            if (known.TryAdd(key, points.Count))
            {
                points.Add(point);
            }

            return known[key];
        }

        IEnumerable<Cell> cells =
            from tile in tiles
            let corners = new[] { tile.A, tile.B, tile.C, tile.D }.Select(point => IndexOf(point, tile.Body)).Distinct().ToArray()
            where corners.Length >= 3
            select new Cell(tile.Body, corners, tile.Density);
        return new(points, [.. cells]);
    }

    /// <summary>A triangle or a quadrilateral, anticlockwise from outside, with its mean charge density.</summary>
    public sealed record Cell(int Body, int[] Corners, double Density);
}
