using System.Runtime.CompilerServices;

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

    /// <summary>
    /// Halves the box of some points across its longest edge. It moves the indices of those in the lower half to the front, and
    /// returns their number. That is 0 or all of them if the points coincide.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int HalveBox(Span<int> set, Vector3D[] points)
    {
        var box = Bounds.Of(points[set[0]]);
        foreach (int index in set)
        {
            box = box.With(Bounds.Of(points[index]));
        }

        Vector3D axis = box.LongestAxis;
        double cut = box.Middle.Dot(axis);
        return Partition(set, index => points[index].Dot(axis) < cut);
    }

    /// <summary>Moves the indices that pass a test to the front, and returns their number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Partition(Span<int> set, Func<int, bool> goesFirst)
    {
        int count = 0;
        for (int k = 0; k < set.Length; k++)
        {
            if (goesFirst(set[k]))
            {
                (set[count], set[k]) = (set[k], set[count]);
                count++;
            }
        }

        return count;
    }

    /// <summary>Sorts indices by the coordinate in which their points spread most.</summary>
    private static void SortAlongLongestSide(int[] set, IReadOnlyList<Vector3D> points)
    {
        Vector3D[] members = Array.ConvertAll(set, k => points[k]);
        Vector3D axis = Bounds.Around(members).LongestAxis;
        Array.ConvertAll(members, axis.Dot).AsSpan().Sort(set.AsSpan());
    }
}
