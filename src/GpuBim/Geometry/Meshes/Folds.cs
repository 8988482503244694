namespace GpuBim.Geometry;

/// <summary>Refuses a curved element that doubles back on itself.</summary>
internal static class Folds
{
    /// <summary>At a fold the normal turns over between neighbouring points of a grid that includes the sides.</summary>
    public static void RequireNone(Facet facet, Vertices vertices)
    {
        if (facet.Curved is not Element element)
        {
            return;
        }

        int steps = 2 * element.Order;
        Span<Vector3D> row = stackalloc Vector3D[steps + 1];
        for (int i = 0; i <= steps; i++)
        {
            for (int j = 0; j <= (facet.Sides == 3 ? steps - i : steps); j++)
            {
                (double s, double t) = ((double)i / steps, (double)j / steps);
                Vector3D normal = element.AreaNormal(s, t);
                if ((i > 0 && !(normal.Dot(row[j]) > 0)) || (j > 0 && !(normal.Dot(row[j - 1]) > 0)))
                {
                    throw new InvalidInputException(
                        $"{facet.Source} is folded over near {vertices.Describe(element.At(s, t))}; "
                        + "mesh that part more finely, or set Mesh.HighOrderOptimize = 1 in Gmsh.");
                }

                row[j] = normal;
            }
        }
    }
}
