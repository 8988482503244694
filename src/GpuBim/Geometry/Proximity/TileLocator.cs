namespace GpuBim.Geometry;

/// <summary>The nearest point of any faces, by branch and bound on their tiles.</summary>
internal sealed class TileLocator(Tiling tiling) : Locator
{
    /// <summary>
    /// At an edge or a corner the normals are weighted by the angles that their faces fill, for only that mean tells inside from
    /// outside at every corner (Bærentzen and Aanæs).
    /// </summary>
    public override NearestPoint Nearest(Vector3D point)
    {
        List<Foot> feet = [];
        double least = double.PositiveInfinity, rounding = tiling.Rounding + 4e-15 * point.Length;
        Collect(tiling.Tree, point, rounding, feet, ref least);
        Foot best = feet.MinBy(foot => foot.Distance);
        Vector3D normal = default;
        foreach (Foot foot in feet)
        {
            // Where the surface is smooth the feet on curved faces need not agree, but then their normals do.
            normal += (foot.Point - best.Point).Length <= 4 * rounding + 1e-7 * least ? foot.Normal : default;
        }

        return NearestPoint.To(point, best.Point, normal == default ? best.Normal : normal);
    }

    public override double Distance(Vector3D point) => Estimate(tiling.Tree, point, double.PositiveInfinity);

    public override Vector3D Farthest(Vector3D direction) => Climb(tiling.Tree, direction, tiling.Tiles[0].Triangle.A);

    private static (BoundsTree Near, BoundsTree Far) Children(BoundsTree node, Vector3D point) =>
        node.Left!.Bounds.SquaredDistance(point) <= node.Right!.Bounds.SquaredDistance(point)
            ? (node.Left, node.Right)
            : (node.Right, node.Left);

    private void Collect(BoundsTree node, Vector3D point, double rounding, List<Foot> feet, ref double least)
    {
        if (node.Bounds.SquaredDistance(point) > (least + rounding) * (least + rounding))
        {
            return;
        }

        if (!node.IsLeaf)
        {
            (BoundsTree near, BoundsTree far) = Children(node, point);
            Collect(near, point, rounding, feet, ref least);
            Collect(far, point, rounding, feet, ref least);
            return;
        }

        Tile tile = tiling.Tiles[node.Item];
        if (tile.Triangle.Distance(point) - tile.Sag <= least + rounding)
        {
            Foot foot = FootOn(tile, point, rounding);
            bool Repeats(Foot known) =>
                known.Map == foot.Map && (known.Point - foot.Point).Length <= 1e-7 * foot.Distance + rounding;
            if (tile.Sag == 0 || !feet.Exists(Repeats))
            {
                feet.Add(foot);
                least = Math.Min(least, foot.Distance);
            }
        }
    }

    private double Estimate(BoundsTree node, Vector3D point, double least)
    {
        const double Slack = 0.95;
        if (node.Bounds.SquaredDistance(point) >= Slack * Slack * least * least)
        {
            return least;
        }

        if (!node.IsLeaf)
        {
            (BoundsTree near, BoundsTree far) = Children(node, point);
            return Estimate(far, point, Estimate(near, point, least));
        }

        Tile tile = tiling.Tiles[node.Item];
        double distance = tile.Triangle.Distance(point);
        return tile.Sag <= (1 - Slack) * distance ? Math.Min(least, distance)
            : distance - tile.Sag >= Slack * least ? least
            : Math.Min(least, FootOn(tile, point, tiling.Rounding + 0.05 * Math.Max(distance - tile.Sag, 0)).Distance);
    }

    private Vector3D Climb(BoundsTree node, Vector3D direction, Vector3D best)
    {
        if (node.Bounds.Reach(direction) <= best.Dot(direction))
        {
            return best;
        }

        if (!node.IsLeaf)
        {
            bool leftFirst = node.Left.Bounds.Reach(direction) >= node.Right.Bounds.Reach(direction);
            (BoundsTree high, BoundsTree low) = leftFirst ? (node.Left, node.Right) : (node.Right, node.Left);
            return Climb(low, direction, Climb(high, direction, best));
        }

        Tile tile = tiling.Tiles[node.Item];
        Vector3D summit = tile.Triangle.Farthest(direction);
        if (tile.Sag > 0 && (summit - best).Dot(direction) + tile.Sag > 0)
        {
            summit = Descent.Over(tile.Cell, x => (-x.Dot(direction), -direction), 0, tiling.Rounding / 16).Point;
        }

        return (summit - best).Dot(direction) > 0 ? summit : best;
    }

    private static Foot FootOn(Tile tile, Vector3D point, double rounding)
    {
        Vector3D foot, normal;
        if (tile.Sag == 0)
        {
            foot = tile.Triangle.Nearest(point);
            normal = tile.Triangle.AngleAbout(foot, rounding) * tile.Triangle.Normal;
        }
        else
        {
            (foot, normal) = tile.Cell.Map.Project(point, tile.Cell.Middle.U, tile.Cell.Middle.V, rounding);
        }

        return new(tile.Cell.Map, foot, normal, (point - foot).Length);
    }

    private readonly record struct Foot(FaceMap Map, Vector3D Point, Vector3D Normal, double Distance);
}
