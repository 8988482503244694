namespace GpuBim.Geometry.Meshes;

/// <summary>Refuses a curved element that doubles back on itself.</summary>
internal static class Folds
{
    /// <summary>Two sides on one circle meet at 180° give or take, so the grid stops just short of the sides.</summary>
    private const double Inset = 0.002;

    /// <summary>At a fold the normal turns over between neighbouring points of a grid.</summary>
    public static void RequireNone(Facet facet, Vertices vertices)
    {
        if (facet.Curved is not Element element)
        {
            return;
        }

        int steps = 2 * element.Order;
        double step = (1 - (facet.Sides == 3 ? 3 : 2) * Inset) / steps;
        Span<Sample> row = stackalloc Sample[steps + 1];
        for (int i = 0; i <= steps; i++)
        {
            for (int j = 0; j <= (facet.Sides == 3 ? steps - i : steps); j++)
            {
                Sample here = Sample.Of(element, Inset + i * step, Inset + j * step);
                if ((i > 0 && TurnsOver(element, here, row[j])) || (j > 0 && TurnsOver(element, here, row[j - 1])))
                {
                    throw new InvalidInputException(
                        $"{facet.Source} is folded over near {vertices.Describe(element.At(here.S, here.T))}; "
                        + "mesh that part more finely, or at a lower order.");
                }

                row[j] = here;
            }
        }
    }

    /// <summary>Across a tight bend the normals agree once the step is halved a few times; across a fold they never do.</summary>
    private static bool TurnsOver(Element element, Sample a, Sample b, int halvings = 3)
    {
        if (a.Normal.Dot(b.Normal) > 0)
        {
            return false;
        }

        Sample middle = Sample.Of(element, (a.S + b.S) / 2, (a.T + b.T) / 2);
        return halvings == 0 || TurnsOver(element, a, middle, halvings - 1) || TurnsOver(element, middle, b, halvings - 1);
    }

    private readonly record struct Sample(double S, double T, Vector3D Normal)
    {
        public static Sample Of(Element element, double s, double t) => new(s, t, element.AreaNormal(s, t));
    }
}
