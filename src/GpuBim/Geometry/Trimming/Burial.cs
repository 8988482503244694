using GpuBim.Geometry.Distances;

namespace GpuBim.Geometry.Trimming;

/// <summary>
/// Drops what an obstacle buries of a shape's surface. A piece is cut along the walls of the obstacle, so that each part is
/// wholly buried or wholly exposed.
/// </summary>
internal sealed class Burial(Shape shape, Obstacle obstacle)
{
    /// <summary>Two surfaces are one if they are within this share of the size of their coordinates.</summary>
    private const double Rounding = 1e-12;

    private readonly double size = obstacle.SizeWith(shape);

    /// <summary>Returns the parts of a piece that the obstacle leaves exposed.</summary>
    public Piece[] Exposed(Piece piece)
    {
        double distance = piece.DistanceTo(obstacle);
        if (Math.Abs(distance) > piece.Radius)
        {
            return distance > 0 ? [piece] : [];
        }

        // Cuts that bury nothing are kept only if the obstacle meets one along its length, as a sheet does.
        Piece[] parts = piece.CutAlong(obstacle.Walls.Value, obstacle, size);
        Piece[] exposed = [.. parts.Where(part => !IsBuried(part))];
        bool Meets(Curve side) => obstacle.Nearest(piece.Chart.ToSurface(side.At(0.5))).Distance <= Trimmer.Touching * size;
        return exposed.Length < parts.Length || exposed.Any(part => part.Region.Sides.Any(Meets)) ? exposed : [piece];
    }

    /// <summary>
    /// Tells whether a piece that no wall crosses is buried. Of two surfaces that coincide, both are buried if they face each
    /// other, and otherwise one is.
    /// </summary>
    private bool IsBuried(Piece piece)
    {
        (Vector3D point, NearestPoint nearest) = piece.Region.InnerPoints()
            .Select(point => (point, Nearest: obstacle.Nearest(piece.Chart.ToSurface(point))))
            .MaxBy(pair => Math.Abs(pair.Nearest.Distance));
        if (Math.Abs(nearest.Distance) > Trimmer.Touching * size)
        {
            return nearest.Distance < 0;
        }

        if (shape.IsThin || obstacle.IsThin)
        {
            return shape.IsThin && (!obstacle.IsThin || obstacle.OwnsSharedSurface);
        }

        bool faceEachOther = piece.Chart.NormalAt(point).Dot(nearest.Normal) < 0;
        bool isSame = Math.Abs(nearest.Distance) <= Rounding * (nearest.Point.Length + shape.OuterRadius);
        return faceEachOther || (isSame ? obstacle.OwnsSharedSurface : nearest.Distance < 0);
    }
}
