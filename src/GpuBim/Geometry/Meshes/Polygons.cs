namespace GpuBim.Geometry.Meshes;

/// <summary>Cuts polygons into triangles, all but the convex quadrilaterals.</summary>
internal static class Polygons
{
    public const int MaxCorners = 2000;

    public static IEnumerable<Facet> Split(Facet facet, Vertices vertices)
    {
        if (facet.Sides == 3 || facet.Curved is not null)
        {
            return [facet];
        }

        Vector3D normal = default;
        for (int k = 1; k < facet.Sides - 1; k++)
        {
            normal += (vertices[facet[k]] - vertices[facet[0]]).Cross(vertices.Side(facet, k));
        }

        return facet.Sides == 4 && IsConvex(facet, vertices, normal.Unit()) ? [facet] : ClipEars(facet, vertices, normal.Unit());
    }

    /// <summary>
    /// The bilinear map is singular at a straight corner, so a plane quadrilateral with one over 170° is split.
    /// A warped one would change its shape.
    /// </summary>
    private static bool IsConvex(Facet facet, Vertices vertices, Vector3D normal) => Enumerable.Range(0, 4).All(k =>
    {
        Vector3D before = vertices.Side(facet, k).Unit();
        Vector3D after = vertices.Side(facet, k + 1).Unit();
        return before.Cross(after).Dot(normal) > (before.Dot(after) < 0 ? 0 : vertices.IsFlat(facet) ? 0.17 : 1e-3);
    });

    /// <summary>Takes every other ear as it goes round, which gives fewer slivers than a fan.</summary>
    private static List<Facet> ClipEars(Facet facet, Vertices vertices, Vector3D normal)
    {
        List<int> ring = [.. facet.Corners];
        List<Facet> triangles = [];
        bool IsLeft(int a, int b, int c, double margin) =>
            (vertices[b] - vertices[a]).Unit().Cross(vertices[c] - vertices[a]).Dot(normal) > margin;

        // A polygon with no area has no ears, but may fill a seam.
        double rounding = vertices.Rounding;
        bool isLine = facet.Corners.All(corner => IsOnLine(facet, vertices, corner));
        for (int k = 0, misses = 0; ring.Count >= 3; k = (k + 1) % ring.Count)
        {
            int a = ring[(k + ring.Count - 1) % ring.Count];
            int b = ring[k];
            int c = ring[(k + 1) % ring.Count];
            bool Blocks(int p) => p != a && p != b && p != c
                && IsLeft(c, a, p, -rounding) && IsLeft(a, b, p, -rounding) && IsLeft(b, c, p, -rounding);
            if (isLine || (ring.Count == 3 ? IsLeft(c, a, b, -rounding) : IsLeft(c, a, b, rounding) && !ring.Exists(Blocks)))
            {
                triangles.Add(facet with { Corners = [a, b, c] });
                ring.RemoveAt(k);
                misses = 0;
            }
            else if (++misses > ring.Count)
            {
                throw new InvalidInputException(
                    $"the outline of {facet.Source} crosses itself near {vertices.Describe(vertices[b])}; save it as triangles.");
            }
        }

        return triangles.FindAll(triangle => triangle.Corners.Distinct().Count() == 3);
    }

    private static bool IsOnLine(Facet facet, Vertices vertices, int corner) =>
        vertices.Side(facet, 0).Unit().Cross(vertices[corner] - vertices[facet[0]]).Length <= vertices.Rounding;
}
