using System.Runtime.CompilerServices;
using GpuBim.Devices;
using GpuBim.Geometry.Distances;

namespace GpuBim.Operators.Sums;

/// <summary>A cluster is a node of a <see cref="ClusterTree"/>: some cells, and a ball that holds all their points.</summary>
internal sealed class Cluster(int index, IndexRange cells, int points, Vector3D center, Cluster[] children)
{
    /// <summary>The cluster has this index in <see cref="ClusterTree.Clusters"/>.</summary>
    public int Index => index;

    /// <summary>Its cells are this range of <see cref="ClusterTree.Order"/>.</summary>
    public IndexRange Cells => cells;

    /// <summary>Its cells have this many points in all.</summary>
    public int Points => points;

    public Vector3D Center => center;

    /// <summary>Gets or sets the radius, which its tree measures once all clusters are made.</summary>
    public double Radius { get; set; }

    /// <summary>A cluster has two children, or none if it is a leaf.</summary>
    public Cluster[] Children => children;

    public bool IsLeaf => children.Length == 0;
}

/// <summary>
/// A cluster tree is a binary tree over cells of points, which are patches or blocks of targets. Each split halves the longest
/// side of the box around the cells' centres. Every cell carries a label, such as its body. Cells of one label stay together
/// until they are apart from all others, so that each label has a cluster of its own.
/// </summary>
internal sealed class ClusterTree
{
    /// <summary>
    /// A cluster with no more points than this is not split, unless it mixes labels. The value is a choice and not a measured
    /// optimum: smaller clusters rarely have more points than an expansion, and so would be summed directly anyway.
    /// </summary>
    private const int MaxLeafPoints = 48;

    private readonly Vector3D[] points;
    private readonly CellSizes sizes;
    private readonly int[] labels;
    private readonly Ball?[] balls;
    private readonly double minRadius;
    private readonly Vector3D[] cellCenters;
    private readonly Dictionary<int, Vector3D> labelCenters = [];

    /// <summary>Builds the tree. No ball gets a radius below <paramref name="minRadius"/>.</summary>
    /// <remarks>
    /// A label for which <paramref name="ballOf"/> gives a ball is never split, and is taken to fill that ball.
    /// </remarks>
    public ClusterTree(
        Vector3D[] points, CellSizes sizes, int[] labels, double minRadius, Func<int, Ball?> ballOf, Workers workers)
    {
        balls = Array.ConvertAll(labels, label => ballOf(label));
        this.points = points;
        this.sizes = sizes;
        this.labels = labels;
        this.minRadius = minRadius;

        cellCenters = new Vector3D[sizes.Cells];
        var cellBoxes = new Bounds[sizes.Cells];
        var labelBoxes = new Dictionary<int, Bounds>();
        for (int cell = 0; cell < sizes.Cells; cell++)
        {
            Bounds box = balls[cell] is Ball ball
                ? Bounds.Of(ball.Center).Widened(ball.Radius)
                : Bounds.Around(points.AsSpan(sizes.PointsOf(cell)));
            cellBoxes[cell] = box;
            cellCenters[cell] = box.Middle;
            labelBoxes[labels[cell]] = labelBoxes.GetValueOrDefault(labels[cell], box).With(box);
        }

        foreach ((int label, Bounds box) in labelBoxes)
        {
            labelCenters[label] = box.Middle;
        }

        Order = [.. Enumerable.Range(0, sizes.Cells)];
        Root = Build(new(0, sizes.Cells), cellBoxes);

        // This reads every point once on each level, which is most of the work. The root goes first.
        void Measure(Cluster cluster) => cluster.Radius = Radius(CellsOf(cluster), cluster.Center);
        workers.For(Clusters.Count, k => Measure(Clusters[^(k + 1)]), default);
    }

    public Cluster Root { get; }

    /// <summary>Lists the cells in an order in which those of every cluster are consecutive.</summary>
    public int[] Order { get; }

    /// <summary>Lists every cluster, each after its children.</summary>
    public List<Cluster> Clusters { get; } = [];

    /// <summary>Gets the centre of the label of each cell.</summary>
    private Vector3D[] CentersOfLabels => field ??= Array.ConvertAll(labels, label => labelCenters[label]);

    /// <summary>Returns the cells of a cluster, by their original numbers.</summary>
    public ReadOnlySpan<int> CellsOf(Cluster cluster) => Order.AsSpan(cluster.Cells.First, cluster.Cells.Length);

    /// <summary>Makes the cluster of a range of <see cref="Order"/> and all its descendants, sorting that range.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Cluster Build(IndexRange range, Bounds[] cellBoxes)
    {
        Span<int> cells = Order.AsSpan(range.First, range.Length);
        Bounds box = cellBoxes[cells[0]];
        int pointCount = 0;
        bool mixesLabels = false;
        foreach (int cell in cells)
        {
            box = box.With(cellBoxes[cell]);
            pointCount += sizes.PointsIn(cell);
            mixesLabels |= labels[cell] != labels[cells[0]];
        }

        Cluster[] children = [];
        if (mixesLabels || (balls[cells[0]] is null && cells.Length > 1 && pointCount > MaxLeafPoints))
        {
            int split = range.First + Split(cells, byLabel: mixesLabels);
            children = [Build(new(range.First, split), cellBoxes), Build(new(split, range.End), cellBoxes)];
        }

        var cluster = new Cluster(Clusters.Count, range, pointCount, box.Middle, children);
        Clusters.Add(cluster);
        return cluster;
    }

    /// <summary>Moves the cells of the first child to the front, and returns their number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Split(Span<int> cells, bool byLabel)
    {
        int firstLabel = labels[cells[0]];
        int count = Bisection.HalveBox(cells, byLabel ? CentersOfLabels : cellCenters);
        if (count > 0 && count < cells.Length)
        {
            return count;
        }

        // The centres coincide, as those of concentric bodies do, so no plane separates them.
        return byLabel ? Bisection.Partition(cells, cell => labels[cell] == firstLabel) : cells.Length / 2;
    }

    /// <summary>Returns the radius of a ball about a centre that holds the points of some cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Radius(ReadOnlySpan<int> cells, Vector3D center)
    {
        double square = minRadius * minRadius;
        foreach (int cell in cells)
        {
            if (balls[cell] is Ball ball)
            {
                double reach = (ball.Center - center).Length + ball.Radius;
                square = double.MaxNative(square, reach * reach);
                continue;
            }

            foreach (Vector3D point in points.AsSpan(sizes.PointsOf(cell)))
            {
                square = double.MaxNative(square, (point - center).LengthSquared);
            }
        }

        return Math.Sqrt(square);
    }
}
