using GpuBim.Geometry.Distances;

namespace GpuBim.Geometry.Meshes;

/// <summary>From the facets of a file to closed surfaces that face outward and lie clear of each other.</summary>
internal static class Repair
{
    /// <param name="points">The points that the facets refer to.</param>
    /// <param name="given">At least one facet.</param>
    /// <param name="precision">The relative rounding that is usual in the file's format.</param>
    /// <exception cref="InvalidInputException">The facets bound no solid.</exception>
    public static (List<Shell> Shells, Vertices Vertices) Of(
        IReadOnlyList<Vector3D> points, IReadOnlyList<Facet> given, double precision)
    {
        (Vertices vertices, List<Facet> welded) = Welding.Weld(points, given);
        List<Facet> facets = [.. welded.SelectMany(facet => Polygons.Split(facet, vertices))];
        if (facets.Count == 0)
        {
            throw new InvalidInputException($"{given[0].Source} and all the others have no area; give a closed surface.");
        }

        facets.ForEach(facet => Folds.RequireNone(facet, vertices));
        List<Shell> shells = Shell.Find(facets, vertices);
        shells.ForEach(shell => Seams.Close(shell, vertices, precision));
        Crossings.RequireNone([.. shells.SelectMany(shell => shell.Facets)], vertices);
        RequireNoneInside(shells, vertices);
        return (shells, vertices);
    }

    /// <summary>Shells that do not cross lie wholly inside or outside each other, so one vertex tells.</summary>
    private static void RequireNoneInside(List<Shell> shells, Vertices vertices)
    {
        Bounds Around(Shell shell)
        {
            Bounds corners = Bounds.Of(shell.Facets.SelectMany(facet => facet.Corners).Select(corner => vertices[corner]));
            return corners.Widened(shell.Facets.Exists(facet => facet.Curved is not null) ? corners.Size.Length / 2 : 0);
        }

        Bounds[] boxes = [.. shells.Select(Around)];
        var locators = new Locator?[shells.Count];
        BoundsTree.Over(boxes).ForMeetingPairs((i, j) =>
        {
            (int inner, int outer) = shells[i].Volume < shells[j].Volume ? (i, j) : (j, i);
            Facet facet = shells[inner].Facets[0];
            Vector3D point = vertices[facet[0]];
            Locator Locate() => new FaceLocator(new(FaceBuilder.Cover(shells[outer], vertices, default), vertices.Reach));
            if (boxes[outer].SquaredDistance(point) == 0 && (locators[outer] ??= Locate()).Nearest(point).Distance < 0)
            {
                throw new InvalidInputException(
                    $"the surface with {facet.Source} at {vertices.Describe(point)} lies inside the one with "
                    + $"{shells[outer].Facets[0].Source}; remove it, since the field does not reach a cavity.");
            }
        });
    }
}
