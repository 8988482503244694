namespace GpuBim.Geometry;

/// <summary>The faces of a convex polygon that is drawn out along z.</summary>
internal static class Extrusion
{
    private const double Square = Math.PI / 2;

    /// <summary>With more corners than this, a kite would be nearly straight at its corner.</summary>
    private const int MaxKites = 6;

    /// <summary>Takes the corners in the plane z = 0, anticlockwise, of a polygon whose angles are all equal.</summary>
    public static IEnumerable<Face> Faces(Vector3D[] corners, double length)
    {
        Vector3D up = length / 2 * Vector3D.UnitZ;
        double turn = 2 * Math.PI / corners.Length;
        return
        [
            .. End([.. corners.Select(corner => corner + up)], up),
            .. End([.. Enumerable.Reverse(corners).Select(corner => corner - up)], -up),
            .. corners.Zip(
                Next(corners), (a, b) => Face.Flat(a - up, b - up, b + up, a + up, new(turn, turn, Square, Square))),
        ];
    }

    /// <summary>A kite for each corner, which has both edges there as sides; or else a triangle for each edge.</summary>
    private static IEnumerable<Face> End(Vector3D[] corners, Vector3D center)
    {
        if (corners.Length > MaxKites)
        {
            return corners.Zip(Next(corners), (a, b) => Face.Flat(center, a, b, center, new(0, Square, 0, 0)));
        }

        Vector3D[] middles = [.. corners.Zip(Next(corners), (a, b) => (a + b) / 2)];
        return middles.Zip(Next(corners), Next(middles))
            .Select(kite => Face.Flat(center, kite.First, kite.Second, kite.Third, new(0, Square, 0, Square)));
    }

    private static Vector3D[] Next(Vector3D[] points) => [.. points[1..], points[0]];
}
