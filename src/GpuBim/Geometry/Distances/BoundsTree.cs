namespace GpuBim.Geometry.Distances;

/// <summary>A binary tree of boxes, with one item at each leaf.</summary>
internal sealed class BoundsTree
{
    private BoundsTree(Bounds[] boxes, Vector3D[] middles, Span<int> items)
    {
        if (items.Length == 1)
        {
            Item = items[0];
            Bounds = boxes[items[0]];
            return;
        }

        int below = Bisection.HalveBox(items, middles);
        int split = below > 0 && below < items.Length ? below : items.Length / 2;
        Left = new(boxes, middles, items[..split]);
        Right = new(boxes, middles, items[split..]);
        Bounds = Left.Bounds.With(Right.Bounds);
    }

    public Bounds Bounds { get; }

    public BoundsTree? Left { get; }

    public BoundsTree? Right { get; }

    /// <summary>At a leaf, the index of its box.</summary>
    public int Item { get; }

    [System.Diagnostics.CodeAnalysis.MemberNotNullWhen(false, nameof(Left), nameof(Right))]
    public bool IsLeaf => Left is null;

    public static BoundsTree Over(Bounds[] boxes) => new(boxes, MiddlesOf(boxes), Enumerable.Range(0, boxes.Length).ToArray());

    /// <summary>The indices of the boxes, in an order in which neighbours are near in space.</summary>
    public static int[] Order(Bounds[] boxes)
    {
        int[] items = [.. Enumerable.Range(0, boxes.Length)];
        _ = new BoundsTree(boxes, MiddlesOf(boxes), items);
        return items;
    }

    /// <summary>The items whose boxes come within a distance of a point.</summary>
    public List<int> Within(Vector3D point, double distance)
    {
        var items = new List<int>();
        Visit(this);
        return items;

        void Visit(BoundsTree node)
        {
            if (node.Bounds.SquaredDistance(point) > distance * distance)
            {
                return;
            }

            if (node.IsLeaf)
            {
                items.Add(node.Item);
                return;
            }

            Visit(node.Left);
            Visit(node.Right);
        }
    }

    /// <summary>Visits each pair of items whose boxes meet, once.</summary>
    public void ForMeetingPairs(Action<int, int> visit)
    {
        if (!IsLeaf)
        {
            Left.ForMeetingPairs(visit);
            Right.ForMeetingPairs(visit);
            Left.ForMeetingPairs(Right, visit);
        }
    }

    /// <summary>Whether to open this node rather than the other, in a descent of two trees.</summary>
    [System.Diagnostics.CodeAnalysis.MemberNotNullWhen(true, nameof(Left), nameof(Right))]
    public bool OpensBefore(BoundsTree other) =>
        !IsLeaf && (other.IsLeaf || Bounds.Size.LengthSquared >= other.Bounds.Size.LengthSquared);

    private static Vector3D[] MiddlesOf(Bounds[] boxes) => Array.ConvertAll(boxes, box => box.Middle);

    private void ForMeetingPairs(BoundsTree other, Action<int, int> visit)
    {
        if (!Bounds.Meets(other.Bounds))
        {
            return;
        }

        if (OpensBefore(other))
        {
            Left.ForMeetingPairs(other, visit);
            Right.ForMeetingPairs(other, visit);
        }
        else if (other.IsLeaf)
        {
            visit(Item, other.Item);
        }
        else
        {
            ForMeetingPairs(other.Left, visit);
            ForMeetingPairs(other.Right, visit);
        }
    }
}
