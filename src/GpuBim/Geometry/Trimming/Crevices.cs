using GpuBim.Geometry.Distances;

namespace GpuBim.Geometry.Trimming;

/// <summary>
/// Drops the walls of the long crevices between a shape and an obstacle. Opposite charges on the two walls of a crevice would
/// cancel so well that no solve could determine them.
/// </summary>
internal sealed class Crevices(Shape shape, Obstacle obstacle)
{
    /// <summary>
    /// Two surfaces make a crevice where they are within this share of their size, and their normals are opposite to this cosine,
    /// that of 20°. The field dies away in it like the eighth power of the depth or faster.
    /// </summary>
    private const double MaxWidth = 1e-3, MinCosine = 0.94;

    /// <summary>
    /// A crevice is sought where a sample is within this share of the size, and dropped if it is this long. That about a point of
    /// contact is shorter, and holds too few nodes to do harm.
    /// </summary>
    private const double Search = 0.05, MinLength = 0.2;

    private readonly double size = obstacle.SizeWith(shape);

    private double Width => MaxWidth * size;

    /// <summary>
    /// Returns the parts of a piece that lie in no crevice, and the <see cref="TrimmedFaces.WidestSlit"/> of the others. The far
    /// side of a sheet is never in one.
    /// </summary>
    public (Piece[] Open, double WidestSlit) Outside(Piece piece)
    {
        FaceChart chart = piece.Chart;
        bool mayHaveCrevice = !shape.IsThin && piece.DistanceTo(obstacle) < piece.Radius + Width;
        IEnumerable<Vector3D> samples = mayHaveCrevice ? piece.Region.Samples.Append(piece.Region.Middle) : [];
        if (samples.Where(point => IsFacing(chart, point, Search * size)).Take(1).ToArray() is not [Vector3D found])
        {
            return ([piece], 0);
        }

        ILookup<bool, Piece> inCrevice = piece.CutAlong(WallsAround(chart, found), obstacle, size)
            .ToLookup(part => part.Region.InnerPoints().All(point => IsFacing(chart, point, Width)));
        return inCrevice[true].Any(part => part.Region.Diameter > MinLength * size)
            ? ([.. inCrevice[false]], inCrevice[true].SelectMany(WidthsAtMouths).Append(0).Max())
            : ([piece], 0);
    }

    /// <summary>Tells whether a point of a chart faces the obstacle from within a distance.</summary>
    private bool IsFacing(FaceChart chart, Vector3D point, double within)
    {
        // A sheet that lies on the surface has been dropped itself, and leaves no crevice.
        double least = obstacle.IsThin ? Trimmer.Touching * size : double.NegativeInfinity;
        NearestPoint nearest = obstacle.Nearest(chart.ToSurface(point));
        return nearest.Distance > least && nearest.Distance < within && chart.NormalAt(point).Dot(nearest.Normal) < -MinCosine;
    }

    /// <summary>
    /// Returns the walls that bound the crevice at a point of a chart. The obstacle's wall across the crevice moves to where that
    /// ends, and those along its sides stay.
    /// </summary>
    private IEnumerable<Wall> WallsAround(FaceChart chart, Vector3D point)
    {
        Vector3D onSurface = chart.ToSurface(point);
        Vector3D ahead = onSurface + Width * chart.NormalAt(point);
        Wall Moved(Wall wall)
        {
            double slope = (wall.Level(onSurface) - wall.Level(ahead)) / Width;
            return Math.Abs(slope) > 0.5 ? wall with { Level = x => wall.Level(x) - Math.CopySign(Width, slope) } : wall;
        }

        return obstacle.Walls.Value.Select(Moved);
    }

    /// <summary>Returns the width, over the size, at each open mouth of a flat piece that is dropped.</summary>
    private IEnumerable<double> WidthsAtMouths(Piece dropped) =>
        from side in dropped.Region.Sides
        where dropped.Chart.Face.PlaneNormal is not null
        let distance = obstacle.Nearest(dropped.Chart.ToSurface(side.At(0.5))).Distance
        where side.Cut is null || distance < Width / 2
        select distance / size;
}
