namespace GpuBim.Geometry.Trimming;

/// <summary>A region of a face, with a ball in space that holds it.</summary>
internal sealed class Piece
{
    /// <summary>A curved region reaches this many times as far from its middle as its samples do, at the most.</summary>
    private const double BallMargin = 1.1;

    private (Obstacle Obstacle, double Distance)? measured;

    public Piece(FaceChart chart, Region region)
    {
        Chart = chart;
        Region = region;
        Center = chart.ToSurface(region.Middle);
        Radius = BallMargin * region.Samples.Max(point => (chart.ToSurface(point) - Center).Length);
    }

    public FaceChart Chart { get; }

    public Region Region { get; }

    /// <summary>Gets the centre of the ball, which is the middle of the region on the surface.</summary>
    public Vector3D Center { get; }

    public double Radius { get; }

    /// <summary>Returns the signed distance of the centre. Obstacles come one after another, so the last is remembered.</summary>
    public double DistanceTo(Obstacle obstacle)
    {
        if (measured is not (Obstacle last, double distance) || !ReferenceEquals(last, obstacle))
        {
            distance = obstacle.Nearest(Center).Distance;
            measured = (obstacle, distance);
        }

        return distance;
    }

    /// <summary>Cuts the piece along those of some walls that may reach it where an obstacle does.</summary>
    /// <param name="walls">The walls.</param>
    /// <param name="obstacle">The obstacle.</param>
    /// <param name="size">The size that sets the tolerances of the cuts.</param>
    public Piece[] CutAlong(IEnumerable<Wall> walls, Obstacle obstacle, double size)
    {
        Piece[] parts = [this];
        foreach (Wall wall in walls.Where(IsNear))
        {
            parts = [.. parts.SelectMany(part => part.CutBy(wall, obstacle, size))];
        }

        return parts;
    }

    private bool IsNear(Wall wall) => (Center - wall.Center).Length <= Radius + wall.Radius;

    private IEnumerable<Piece> CutBy(Wall wall, Obstacle obstacle, double size)
    {
        bool reaches = IsNear(wall) && Math.Abs(wall.Level(Center)) <= Radius && Math.Abs(DistanceTo(obstacle)) <= Radius;
        if (!reaches)
        {
            return [this];
        }

        var cut = new LevelCut(point => wall.Level(Chart.ToSurface(point)), size, wall.MaxMiss);
        return cut.Parts(Region).Select(part => part == Region ? this : new(Chart, part));
    }
}
