namespace GpuBim.Numerics;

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
    public static void SortAlongLongestSide(Span<int> set, IReadOnlyList<Vector3D> points)
    {
        (Vector3D low, Vector3D high) = (points[set[0]], points[set[0]]);
        foreach (int k in set)
        {
            (double x, double y, double z) = points[k];
            low = new(Math.Min(low.X, x), Math.Min(low.Y, y), Math.Min(low.Z, z));
            high = new(Math.Max(high.X, x), Math.Max(high.Y, y), Math.Max(high.Z, z));
        }

        Vector3D axis = Rotation.Identity.Axes.MaxBy((high - low).Dot);
        var keys = new double[set.Length];
        for (int k = 0; k < keys.Length; k++)
        {
            keys[k] = axis.Dot(points[set[k]]);
        }

        keys.AsSpan().Sort(set);
    }
}
