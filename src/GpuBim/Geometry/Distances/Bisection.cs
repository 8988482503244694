namespace GpuBim.Geometry.Distances;

/// <summary>Groups points that lie close together, by cutting a set across its longest side again and again.</summary>
internal static class Bisection
{
    /// <summary>The indices of the points, in groups of at most <paramref name="size"/> that are about equally full.</summary>
    public static List<int[]> Groups(IReadOnlyList<Vector3D> points, int size)
    {
        var groups = new List<int[]>();
        Divide([.. Enumerable.Range(0, points.Count)]);
        return groups;

        void Divide(int[] set)
        {
            if (set.Length > size)
            {
                int count = (set.Length + size - 1) / size, cut = (int)((long)set.Length * (count / 2) / count);
                SortAlongLongestSide(set, points);
                Divide(set[..cut]);
                Divide(set[cut..]);
            }
            else if (set.Length > 0)
            {
                groups.Add(set);
            }
        }
    }

    /// <summary>Sorts indices by the coordinate in which their points spread most.</summary>
    private static void SortAlongLongestSide(int[] set, IReadOnlyList<Vector3D> points)
    {
        Vector3D[] members = Array.ConvertAll(set, k => points[k]);
        Vector3D axis = Bounds.Around(members).LongestAxis;
        Array.ConvertAll(members, axis.Dot).AsSpan().Sort(set.AsSpan());
    }
}
