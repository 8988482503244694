namespace GpuBim.Geometry.Distances;

/// <summary>A triangle that stands for half of a cell, or for all of one with an apex.</summary>
/// <param name="Triangle">Its corners lie on the surface.</param>
/// <param name="Sag">A bound on the distance of the cell from its triangles; 0 if they are the cell.</param>
/// <param name="Cell">The piece of the surface.</param>
internal sealed record Flat(Triangle Triangle, double Sag, FaceCell Cell);

/// <summary>Triangles that follow some faces to within known distances, in a tree.</summary>
internal sealed class Triangulation
{
    /// <param name="faces">The surface.</param>
    /// <param name="radius">Its greatest distance from the origin.</param>
    public Triangulation(IEnumerable<Face> faces, double radius)
    {
        Rounding = 4e-15 * radius;
        List<Flat> flats = [];
        foreach (Face face in faces)
        {
            new FaceCell(new(face), 0, 0, 1, 1).Cover(flats, Rounding);
        }

        Flats = [.. flats];
        Tree = BoundsTree.Over([.. flats.Select(flat => flat.Triangle.Bounds.Widened(flat.Sag))]);
    }

    public Flat[] Flats { get; }

    public BoundsTree Tree { get; }

    /// <summary>Points that are closer than this are one point.</summary>
    public double Rounding { get; }
}
