using System.Runtime.CompilerServices;
using GpuBim.Geometry.Distances;

namespace GpuBim.Operators.Sums;

/// <summary>Cells that are consecutive in their tree's order, and a ball that holds their points.</summary>
internal sealed class Cluster(int index, Interval cells, int points, Vector3D center, double radius, Cluster[] children)
{
    /// <summary>Its place in <see cref="ClusterTree.Clusters"/>.</summary>
    public int Index => index;

    public Interval Cells => cells;

    public int Points => points;

    public Vector3D Center => center;

    public double Radius => radius;

    /// <summary>Two, or none.</summary>
    public Cluster[] Children => children;
}

/// <summary>
/// A binary tree over cells of points, which are patches or blocks of targets. Each cut halves the longest side of a box. Cells
/// of one family, such as a body, are parted only after the families have been, so that each family is a cluster.
/// </summary>
internal sealed class ClusterTree
{
    private const int LeafPoints = 48;

    private readonly Vector3D[] points, centers;
    private readonly int[] families;
    private readonly Dictionary<int, Vector3D> familyCenters = [];
    private readonly CellSizes sizes;
    private readonly double leastRadius;

    /// <summary>Sorts cells of consecutive points; no ball is smaller than the least radius.</summary>
    public ClusterTree(Vector3D[] points, CellSizes sizes, int[] families, double leastRadius)
    {
        (this.points, this.sizes, this.families, this.leastRadius) = (points, sizes, families, leastRadius);
        (Order, centers) = ([.. Enumerable.Range(0, families.Length)], new Vector3D[families.Length]);
        var boxes = new Bounds[families.Length];
        var familyBoxes = new Dictionary<int, Bounds>();
        for (int cell = 0; cell < boxes.Length; cell++)
        {
            boxes[cell] = Bounds.Around(points.AsSpan(sizes.PointsOf(cell)));
            centers[cell] = boxes[cell].Middle;
            familyBoxes[families[cell]] = familyBoxes.GetValueOrDefault(families[cell], boxes[cell]).With(boxes[cell]);
        }

        foreach ((int family, Bounds box) in familyBoxes)
        {
            familyCenters[family] = box.Middle;
        }

        Root = Build(new(0, families.Length), boxes);
    }

    public Cluster Root { get; }

    /// <summary>The cell at each place in the tree's order.</summary>
    public int[] Order { get; }

    /// <summary>Every cluster, each after its children.</summary>
    public List<Cluster> Clusters { get; } = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Cluster Build(Interval range, Bounds[] boxes)
    {
        Span<int> cells = Order.AsSpan(range.First, range.Length);
        (Bounds box, bool mixed) = (boxes[cells[0]], false);
        int count = 0;
        foreach (int cell in cells)
        {
            count += sizes.PointsIn(cell);
            (box, mixed) = (box.With(boxes[cell]), mixed || families[cell] != families[cells[0]]);
        }

        Cluster[] children = [];
        if (mixed || (cells.Length > 1 && count > LeafPoints))
        {
            int cut = range.First + Cut(cells, mixed);
            children = [Build(new(range.First, cut), boxes), Build(new(cut, range.End), boxes)];
        }

        Clusters.Add(new(Clusters.Count, range, count, box.Middle, Radius(cells, box.Middle), children));
        return Clusters[^1];
    }

    /// <summary>Moves the cells of one child to the front, and counts them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Cut(Span<int> cells, bool byFamily)
    {
        Vector3D Place(int cell) => byFamily ? familyCenters[families[cell]] : centers[cell];
        var box = Bounds.Of(Place(cells[0]));
        foreach (int cell in cells)
        {
            box = box.With(Bounds.Of(Place(cell)));
        }

        (Vector3D axis, int family) = (box.LongestAxis, families[cells[0]]);
        double middle = box.Middle.Dot(axis);
        int count = Partition(cells, cell => Place(cell).Dot(axis) < middle);
        return count > 0 && count < cells.Length ? count
            : byFamily ? Partition(cells, cell => families[cell] == family)
            : cells.Length / 2;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Partition(Span<int> cells, Func<int, bool> goesFirst)
    {
        int count = 0;
        for (int k = 0; k < cells.Length; k++)
        {
            if (goesFirst(cells[k]))
            {
                (cells[count], cells[k]) = (cells[k], cells[count]);
                count++;
            }
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Radius(Span<int> cells, Vector3D center)
    {
        double square = leastRadius * leastRadius;
        foreach (int cell in cells)
        {
            foreach (Vector3D point in points.AsSpan(sizes.PointsOf(cell)))
            {
                square = double.MaxNative(square, (point - center).LengthSquared);
            }
        }

        return Math.Sqrt(square);
    }
}
