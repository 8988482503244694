using GpuBim.Plots.Bodies;

namespace GpuBim.Plots.Gaps;

/// <summary>A point of a surface in a section through a gap.</summary>
/// <param name="Position">The distance along the gap.</param>
/// <param name="Height">The distance across it.</param>
/// <param name="Density">The surface charge σ.</param>
internal readonly record struct SectionPoint(double Position, double Height, double Density)
{
    public SectionPoint Toward(SectionPoint other, double share) => new(
        Position + share * (other.Position - Position),
        Height + share * (other.Height - Height),
        Density + share * (other.Density - Density));
}

/// <summary>The curve in which a plane cuts one side of a gap, as the straight pieces that it cuts from the facets.</summary>
internal sealed class Outline
{
    /// <summary>Each piece is lengthened by this share at either end, which closes the cracks between patches.</summary>
    private const double Overlap = 0.02;

    private readonly (SectionPoint Start, SectionPoint End)[] pieces;
    private readonly double level;

    /// <param name="facets">Those that face the gap.</param>
    /// <param name="origin">A point of the plane, from which positions and heights are measured.</param>
    /// <param name="along">The direction of positions.</param>
    /// <param name="across">The direction of heights.</param>
    /// <param name="level">The height of this side where the gap is narrowest.</param>
    public Outline(IEnumerable<Facet> facets, Vector3D origin, Vector3D along, Vector3D across, double level)
    {
        this.level = level;
        pieces =
        [
            .. from facet in facets
               let ends = Crossings(facet, origin, along, across).OrderBy(end => end.Position).ToArray()
               where ends.Length >= 2 && ends[0].Position < ends[^1].Position
               select (ends[0], ends[^1]),
        ];
    }

    /// <summary>Returns the point of the curve at a position, nearest to the gap if there are several; null if none.</summary>
    public SectionPoint? At(double position)
    {
        IEnumerable<SectionPoint?> points =
            from piece in pieces
            let share = (position - piece.Start.Position) / (piece.End.Position - piece.Start.Position)
            where share is >= -Overlap and <= 1 + Overlap
            select (SectionPoint?)piece.Start.Toward(piece.End, share);
        return points.MinBy(point => Math.Abs(point!.Value.Height - level));
    }

    /// <summary>Returns the points at which the sides of a facet pass through the plane.</summary>
    private static IEnumerable<SectionPoint> Crossings(Facet facet, Vector3D origin, Vector3D along, Vector3D across)
    {
        Vector3D normal = along.Cross(across);
        SectionPoint Projected(Vertex corner) =>
            new((corner.Position - origin).Dot(along), (corner.Position - origin).Dot(across), corner.Density);
        foreach ((int k, Vertex start) in facet.Corners.Index())
        {
            Vertex end = facet.Corners[(k + 1) % facet.Corners.Length];
            double here = (start.Position - origin).Dot(normal);
            double there = (end.Position - origin).Dot(normal);
            if (here > 0 != there > 0)
            {
                yield return Projected(start).Toward(Projected(end), here / (here - there));
            }
        }
    }
}
