namespace GpuBim.Geometry.Distances;

/// <summary>Says how two bodies meet, once they are known to. It is thorough rather than quick.</summary>
internal static class Overlap
{
    private static readonly Vector3D[] Directions =
        [.. Enumerable.Range(0, 27).Where(k => k != 13).Select(k => new Vector3D(k / 9 - 1, k / 3 % 3 - 1, k % 3 - 1).Unit())];

    /// <summary>Whether no corner of the first's flats is outside the second, and some are inside.</summary>
    public static bool IsInside(PlacedShape inner, PlacedShape outer, double rounding) =>
        Corners(inner).All(corner => outer.Nearest(corner).Distance <= rounding)
        && Corners(inner).Any(corner => outer.Nearest(corner).Distance < -rounding);

    /// <summary>A point of one body that is inside the other by more than rounding; null if they only touch.</summary>
    /// <param name="a">One body.</param>
    /// <param name="b">The other.</param>
    /// <param name="contact">A point at which they meet, around which the search spreads.</param>
    /// <param name="rounding">How far rounding may have moved the surfaces.</param>
    public static Vector3D? Find(PlacedShape a, PlacedShape b, Vector3D contact, double rounding)
    {
        double size = Math.Min(a.Shape.OuterRadius, b.Shape.OuterRadius);
        IEnumerable<Vector3D> around =
            from level in Enumerable.Range(1, 20)
            from direction in Directions
            let probe = contact + Math.ScaleB(size, -2 * level) * direction
            from point in new[] { probe, a.Nearest(probe).Point, b.Nearest(probe).Point }
            select point;
        bool IsShared(Vector3D point)
        {
            double first = a.Nearest(point).Distance;
            double second = b.Nearest(point).Distance;
            return Math.Max(first, second) <= rounding && first + second < -rounding;
        }

        return around.Prepend(contact).Concat(Corners(a)).Concat(Corners(b)).Where(IsShared).Cast<Vector3D?>().FirstOrDefault();
    }

    private static IEnumerable<Vector3D> Corners(PlacedShape body) =>
        body.Shape.Triangulation.Flats.SelectMany(flat => new[] { flat.Triangle.A, flat.Triangle.B, flat.Triangle.C })
            .Distinct().Select(body.ToScene);
}
