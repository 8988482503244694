namespace GpuBim.Geometry;

/// <summary>How near points and bodies of any shape are to each other.</summary>
internal static class Proximity
{
    /// <summary>Close to the surface it is accurate to rounding.</summary>
    public static NearestPoint Nearest(this PlacedShape body, Vector3D point)
    {
        (Vector3D foot, Vector3D normal, double distance) = body.Shape.Locator.Nearest(body.ToOwn(point));
        return new(body.ToScene(foot), body.Orientation.Apply(normal), distance);
    }

    /// <summary>The distance to the surface from either side, quickly and to within a tenth.</summary>
    public static double Distance(this PlacedShape body, Vector3D point) => body.Shape.Locator.Distance(body.ToOwn(point));

    /// <summary>The closest approach, to three digits or more. Its width is not positive if the bodies share a point.</summary>
    public static Gap Between(PlacedShape a, PlacedShape b) => Approach.Of(a, b, within: double.PositiveInfinity).Gap;

    /// <summary>The point of the surface that lies farthest along a unit vector.</summary>
    public static Vector3D Farthest(this PlacedShape body, Vector3D direction)
    {
        Vector3D own = body.Orientation.Undo(direction);
        Tile[] tiles = body.Shape.Tiling.Tiles;
        Vector3D corner = tiles.Select(tile => tile.Triangle.Farthest(own)).MaxBy(own.Dot);
        IEnumerable<Vector3D> summits = tiles
            .Where(tile => tile.Sag > 0 && tile.Triangle.Farthest(own).Dot(own) + tile.Sag > corner.Dot(own))
            .Select(tile => tile.Cell).Distinct()
            .Select(cell => Descent.Over(cell, x => (-x.Dot(own), -own), 0, 1e-16 * body.Shape.OuterRadius).Point);
        return body.ToScene(summits.Append(corner).MaxBy(own.Dot));
    }
}
