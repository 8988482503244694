using GpuBim.Geometry.Distances;

namespace GpuBim.Geometry.Meshes;

/// <summary>Joins the vertices that a file repeats, and drops the facets that add nothing to the surface.</summary>
internal static class Welding
{
    /// <summary>As fractions of the coordinates, from the rounding of doubles to that of six digits.</summary>
    private static readonly double[] Tolerances = [1e-12, 1e-9, 3e-7, 2e-5];

    public static (Vertices Vertices, List<Facet> Facets) Weld(IReadOnlyList<Vector3D> points, IReadOnlyList<Facet> given)
    {
        (Vertices vertices, List<Facet> facets) = JoinEqual(points, given);
        bool IsPoint((int Low, int High) edge) => (vertices[edge.Low] - vertices[edge.High]).Length <= vertices.Rounding;
        facets = Join(facets, Edges(facets).Where(IsPoint), vertices);
        foreach (double tolerance in Tolerances)
        {
            HashSet<(int Low, int High)> open = OpenEdges(facets);
            if (open.Count == 0)
            {
                return (vertices, facets);
            }

            facets = Join(facets, NearPairs(vertices, facets, open, tolerance * vertices.Reach), vertices);
        }

        // A triangle with no area either fills a seam, or hangs loose.
        HashSet<(int, int)> loose = OpenEdges(facets);
        facets.RemoveAll(facet => facet.IsFlatTriangle && vertices.Width(facet) <= vertices.Rounding
            && Enumerable.Range(0, 3).Any(side => loose.Contains(facet.Edge(side))));
        return (vertices, facets);
    }

    private static (Vertices, List<Facet>) JoinEqual(IReadOnlyList<Vector3D> points, IReadOnlyList<Facet> facets)
    {
        Dictionary<Vector3D, int> indices = [];
        int Index(int point) => indices.TryAdd(points[point], indices.Count) ? indices.Count - 1 : indices[points[point]];
        List<Facet> joined = [.. facets.Select(facet => facet with { Corners = Array.ConvertAll(facet.Corners, Index) })];
        Vector3D origin = Bounds.Of(indices.Keys).Middle;
        var distinct = new Vector3D[indices.Count];
        foreach ((Vector3D point, int index) in indices)
        {
            distinct[index] = point - origin;
        }

        Facet Shifted(Facet facet) => facet.Curved is null ? facet : facet with { Curved = facet.Curved.Shifted(-origin) };
        return (new(distinct, origin), joined.ConvertAll(Shifted));
    }

    private static IEnumerable<(int Low, int High)> Edges(List<Facet> facets)
    {
        foreach (Facet facet in facets)
        {
            for (int side = 0; side < facet.Sides; side++)
            {
                yield return facet.Edge(side);
            }
        }
    }

    /// <summary>Those with an odd number of facets.</summary>
    private static HashSet<(int Low, int High)> OpenEdges(List<Facet> facets)
    {
        HashSet<(int, int)> open = [];
        foreach ((int, int) edge in Edges(facets))
        {
            _ = open.Add(edge) || open.Remove(edge);
        }

        return open;
    }

    /// <summary>
    /// Only the ends of open edges are moved, and by a small part of their facets' size. So a closed surface stays as it is
    /// however fine it may be, and a missing facet stays a hole.
    /// </summary>
    private static List<(int, int)> NearPairs(
        Vertices vertices, List<Facet> facets, HashSet<(int Low, int High)> open, double tolerance)
    {
        var reach = new double[vertices.Count];
        foreach ((int a, int b) in Edges(facets))
        {
            double most = Math.Min(tolerance, 0.01 * (vertices[a] - vertices[b]).Length);
            reach[a] = Math.Max(reach[a], most);
            reach[b] = Math.Max(reach[b], most);
        }

        int[] ends = [.. open.SelectMany(edge => new[] { edge.Low, edge.High }).Distinct()];
        int[] partners = [.. ends];
        BoundsTree.Over([.. ends.Select(end => Bounds.Of(vertices[end]).Widened(reach[end] / 2))]).ForMeetingPairs((i, j) =>
        {
            if ((vertices[ends[i]] - vertices[ends[j]]).Length <= Math.Min(reach[ends[i]], reach[ends[j]]))
            {
                partners[i] = Math.Min(partners[i], ends[j]);
                partners[j] = Math.Min(partners[j], ends[i]);
            }
        });
        return [.. ends.Zip(partners)];
    }

    /// <summary>Makes one vertex of each pair, and keeps the facets that still have three corners and repeat no other.</summary>
    private static List<Facet> Join(List<Facet> facets, IEnumerable<(int, int)> pairs, Vertices vertices)
    {
        int[] parents = [.. Enumerable.Range(0, vertices.Count)];
        int Root(int vertex)
        {
            while (parents[vertex] != vertex)
            {
                vertex = parents[vertex] = parents[parents[vertex]];
            }

            return vertex;
        }

        foreach ((int a, int b) in pairs)
        {
            parents[Math.Max(Root(a), Root(b))] = Math.Min(Root(a), Root(b));
        }

        Converter<int, int> root = Root;
        return [.. facets.Select(facet => Renumbered(facet, Array.ConvertAll(facet.Corners, root), vertices))
            .Where(facet => facet.Sides >= 3).Distinct(new SameFacet(vertices))];
    }

    private static Facet Renumbered(Facet facet, int[] corners, Vertices vertices)
    {
        int count = 0;
        for (int k = 0, first = corners[0]; k < corners.Length; k++)
        {
            if (corners[k] != (k + 1 < corners.Length ? corners[k + 1] : first))
            {
                corners[count++] = corners[k];
            }
        }

        if (count < corners.Length && facet.Curved is not null)
        {
            throw new InvalidInputException(
                $"{facet.Source} is curved and has two corners at {vertices.Describe(vertices[corners[0]])} or beside it; "
                + "mesh that part more finely.");
        }

        // A quadrilateral a b a c is two lines.
        count = count == 4 && (corners[0] == corners[2] || corners[1] == corners[3]) ? 0 : count;
        return corners.AsSpan(0, count).SequenceEqual(facet.Corners) ? facet : facet with { Corners = corners[..count] };
    }

    /// <summary>Facets are the same if they have the same edges and, if they are curved, the same middle.</summary>
    private sealed class SameFacet(Vertices vertices) : IEqualityComparer<Facet>
    {
        public bool Equals(Facet? x, Facet? y) =>
            Edges([x!]).Order().SequenceEqual(Edges([y!]).Order())
            && ((x!.Curved ?? y!.Curved) is null || (Middle(x) - Middle(y!)).Length <= vertices.Rounding);

        public int GetHashCode(Facet obj)
        {
            int hash = 0;
            foreach (int corner in obj.Corners)
            {
                hash += HashCode.Combine(corner);
            }

            return hash;
        }

        private Vector3D Middle(Facet facet) => vertices.At(facet, new Vector3D(1, 1, 0) / (facet.Sides == 3 ? 3 : 2));
    }
}
