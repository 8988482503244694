namespace GpuBim.Geometry.Trimming;

/// <summary>
/// Divides a region of a face into curved quadrilaterals and triangles, and makes a face of each. Coons's formula fills each from
/// its sides in the plane of the chart, so its points lie exactly on the surface.
/// </summary>
internal static class Quadrangulation
{
    /// <summary>At a corner that is flatter than this, 160°, a quadrilateral's map is nearly singular.</summary>
    private const double MaxAngle = 2.8;

    /// <summary>A map is sound if its Jacobian is nowhere below this share of its largest value.</summary>
    private const double MinJacobian = 0.02;

    /// <summary>
    /// A region that has no sound map after so many halvings is left out if it is a speck, and otherwise the shape is refused.
    /// </summary>
    private const int MaxHalvings = 12;

    /// <summary>
    /// A region without a sound map is a sliver if it is narrower than this share of its length, and is then left out at once.
    /// The slit that it leaves changes a capacitance only by the square of its width.
    /// </summary>
    private const double MinWidth = 1e-4;

    /// <summary>A speck may have this share of the area of its face. Anything larger is refused, and never left out.</summary>
    private const double MaxSpeck = 1e-4;

    /// <summary>A point of a face is on the plane of another within this share of their size.</summary>
    private const double Rounding = 1e-13;

    private static readonly double[] Grid = [-0.98, -0.5, 0, 0.5, 0.98];

    public static IEnumerable<Face> Faces(FaceChart chart, Region region) => region == chart.Outline
        ? [chart.Face]
        : Maps(region, 0, MaxSpeck * chart.Outline.Area).Select(map => OnSurface(chart, map));

    private static Face OnSurface(FaceChart chart, Face map)
    {
        var face = new Face((u, v) => chart.ToSurface(map.At(u, v)))
        {
            HasApex = map.HasApex,
            Turns = map.Turns,
            Part = chart.Face.Part,
        };

        // A plane piece with straight sides gets the plain bilinear map, which is exact.
        Vector3D[] corners = face.Corners;
        var flat = Face.Flat(corners[0], corners[1], corners[2], map.HasApex ? corners[0] : corners[3], map.Turns);
        double rounding = Rounding * corners.Max(corner => corner.Length);
        bool IsStraight(int k, Vector3D middle) =>
            (Distances.Triangle.OnSegment(corners[k], corners[(k + 1) % 4], middle) - middle).Length <= rounding;
        bool isPolygon = chart.Face.PlaneNormal is not null
            && IsStraight(0, face.At(0, -1)) && IsStraight(1, face.At(1, 0))
            && IsStraight(2, face.At(0, 1)) && IsStraight(3, face.At(-1, 0));
        return isPolygon ? flat with { Part = face.Part } : face with { IsTrimmed = true };
    }

    /// <summary>Returns maps into the plane that cover a region.</summary>
    private static IEnumerable<Face> Maps(Region region, int halvings, double maxSpeck)
    {
        if (ByDiagonals(region) is Face[] maps)
        {
            return maps;
        }

        // A sliver has no room for a diagonal, so its flat corners must do.
        if (region.Sides is [Curve a, Curve b, Curve c, Curve d] && Coons(a, b, c, d) is Face skewed && IsSound(skewed))
        {
            return [skewed];
        }

        bool isSliver = region.IsNarrowerThan(MinWidth);
        if (!isSliver && halvings < MaxHalvings && region.StoutHalves() is Region[] halves)
        {
            return halves.SelectMany(half => Maps(half, halvings + 1, maxSpeck));
        }

        const string Fault = "two surfaces meet in a way that cannot be meshed; move or turn one of them a little.";
        return isSliver || region.Area < maxSpeck ? [] : throw new InvalidInputException(Fault);
    }

    /// <summary>Returns one map, or those that the best diagonal leads to; or null if any of them would not be sound.</summary>
    private static Face[]? ByDiagonals(Region region)
    {
        if (WholeMaps(region).FirstOrDefault(IsSound) is Face whole)
        {
            return [whole];
        }

        int count = region.Sides.Length;
        IEnumerable<Region[]?> cuts =
            from end in Enumerable.Range(0, count)
            from start in Enumerable.Range(0, Math.Max(end - 1, 0))
            where end - start < count - 1
            select region.CutAlongChord(start, end);
        return cuts.OfType<Region[]>().MinBy(parts => parts.Sum(Awkwardness)) is [Region first, Region second]
            && ByDiagonals(first) is Face[] some
            && ByDiagonals(second) is Face[] others
            ? [.. some, .. others]
            : null;
    }

    /// <summary>Measures how far a region is from being made of rectangles: by its odd side, and by its widest angle.</summary>
    private static double Awkwardness(Region region) =>
        region.Sides.Length % 2 + Math.Pow(Enumerable.Range(0, region.Sides.Length).Max(k => region.AngleAt(k)) / MaxAngle, 4);

    /// <summary>Returns the maps that might cover a whole region. A triangle's apex is best opposite its shortest side.</summary>
    private static IEnumerable<Face> WholeMaps(Region region)
    {
        Curve[] sides = region.Sides;
        return sides.Length switch
        {
            3 => Enumerable.Range(0, 3)
                .OrderBy(k => (sides[k].End - sides[k].Start).Length)
                .Select(k => Coons(sides[(k + 2) % 3], sides[k], sides[(k + 1) % 3], null)),
            4 when Enumerable.Range(0, 4).All(k => region.AngleAt(k) < MaxAngle) =>
                [Coons(sides[0], sides[1], sides[2], sides[3])],
            _ => [],
        };
    }

    /// <summary>
    /// Returns the map with four sides, anticlockwise from v = −1. Without the last, the side u = −1 is an apex.
    /// </summary>
    private static Face Coons(Curve bottom, Curve right, Curve top, Curve? left)
    {
        Vector3D[] corners = [bottom.Start, bottom.End, top.Start, top.End];
        Vector3D At(double u, double v)
        {
            double s = (1 + u) / 2;
            double t = (1 + v) / 2;
            Vector3D leftBulge = left is null ? default : left.At(1 - t) - (1 - t) * corners[0] - t * corners[3];
            Vector3D rightBulge = right.At(t) - (1 - t) * corners[1] - t * corners[2];
            return (1 - t) * bottom.At(s) + t * top.At(1 - s) + (1 - s) * leftBulge + s * rightBulge;
        }

        return new(At) { HasApex = left is null, Turns = new(left?.Turn ?? 0, right.Turn, bottom.Turn, top.Turn) };
    }

    private static bool IsSound(Face map)
    {
        const double Step = 1e-3;
        double Jacobian(double u, double v) =>
            (map.At(u + Step, v) - map.At(u - Step, v)).Cross(map.At(u, v + Step) - map.At(u, v - Step)).Z
            / (map.HasApex ? 1 + u : 1);
        double[] values = [.. Grid.SelectMany(_ => Grid, Jacobian)];
        return values.Min() > MinJacobian * values.Max();
    }
}
