namespace GpuBim.Geometry.Trimming;

/// <summary>
/// Finds what some obstacles leave exposed of a shape's surface. Each obstacle takes from each face what it buries and the walls
/// of its crevices. The rest is divided into faces, whose sides get the angles of their grooves.
/// </summary>
/// <param name="body">The shape, where it lies among the obstacles.</param>
/// <param name="obstacles">The obstacles.</param>
internal sealed class Trimmer(PlacedShape body, Obstacle[] obstacles)
{
    /// <summary>Surfaces touch if they are within this share of their size.</summary>
    public const double Touching = LevelCut.Negligible;

    /// <summary>Returns what is exposed of some faces of the shape, in the coordinates of the obstacles.</summary>
    public TrimmedFaces Exposed(IEnumerable<Face> faces) => TrimmedFaces.Join([.. faces.Select(Placed).Select(Exposed)]);

    private Face Placed(Face face) => body.Center == default && body.Orientation == Rotation.Identity
        ? face
        : face with { At = (u, v) => body.ToScene(face.At(u, v)) };

    private TrimmedFaces Exposed(Face face)
    {
        var chart = FaceChart.Of(face);
        Piece[] pieces = [new(chart, chart.Outline)];
        double widestSlit = 0;
        foreach (Obstacle obstacle in obstacles)
        {
            var burial = new Burial(body.Shape, obstacle);
            var crevices = new Crevices(body.Shape, obstacle);
            (Piece[] Open, double WidestSlit)[] left = [.. pieces.SelectMany(burial.Exposed).Select(crevices.Outside)];
            pieces = [.. left.SelectMany(part => part.Open)];
            widestSlit = left.Select(part => part.WidestSlit).Append(widestSlit).Max();
        }

        IEnumerable<Face> faces = pieces.SelectMany(piece => Quadrangulation.Faces(chart, piece.Region));
        return new([.. faces.Select(new Grooves(obstacles).Mark)], widestSlit);
    }
}
