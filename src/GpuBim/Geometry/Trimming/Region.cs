using GpuBim.Geometry.Distances;
using GpuBim.Numerics;

namespace GpuBim.Geometry.Trimming;

/// <summary>
/// A polygon with curved sides in the plane of a <see cref="FaceChart"/>, which run anticlockwise. A place on its boundary is the
/// number of a side plus the parameter along that side.
/// </summary>
internal sealed class Region(Curve[] sides)
{
    /// <summary>The boundary is sampled at this many places on each side, which follow an arc to 1% of its length.</summary>
    public const int SamplesPerSide = 8;

    /// <summary>A chord counts as inside only if it leaves the boundary at this angle or more, in radians.</summary>
    private const double MinChordAngle = 1e-3;

    /// <summary>A half has at least this share of the area, so that halving makes progress.</summary>
    private const double MinShareOfHalf = 0.02;

    /// <summary>Two sides touch where they are within this share of the diameter.</summary>
    private const double Pinched = 1e-7;

    /// <summary>
    /// An arc that grazes a side may cross it by this share of the diameter. What is beyond has a negative area.
    /// </summary>
    private const double MaxCrossing = 0.02;

    /// <summary>A region is thin if it is narrower than this share of its length.</summary>
    private const double Thin = 0.15;

    private double? diameter, area;

    public Curve[] Sides => sides;

    /// <summary>Gets the samples of the boundary. Sample k is at the place k over <see cref="SamplesPerSide"/>.</summary>
    public Vector3D[] Samples =>
        field ??= [.. Enumerable.Range(0, SamplesPerSide * sides.Length).Select(k => At((double)k / SamplesPerSide))];

    /// <summary>Gets the mean of the samples, which lies inside unless the region is a thin crescent.</summary>
    public Vector3D Middle => Samples.Aggregate((a, b) => a + b) / Samples.Length;

    /// <summary>Gets the greatest distance between corners and middles of sides.</summary>
    public double Diameter => diameter ??= GreatestDistance([.. Samples.Where((_, k) => k % (SamplesPerSide / 2) == 0)]);

    /// <summary>Gets the area of the polygon of the samples, which is negative if the sides run clockwise.</summary>
    public double Area => area ??= Fan.Sum(side => side.From.Cross(side.To).Z) / 2;

    /// <summary>Gets the second moment of that polygon about its centroid.</summary>
    private double Inertia
    {
        get
        {
            Vector3D moment = default;
            double second = 0;
            foreach ((Vector3D a, Vector3D b) in Fan)
            {
                moment += a.Cross(b).Z / 6 * (a + b);
                second += a.Cross(b).Z / 12 * (a.LengthSquared + a.Dot(b) + b.LengthSquared);
            }

            return second - moment.LengthSquared / Area;
        }
    }

    /// <summary>Gets the sides of that polygon, measured from its first corner.</summary>
    private IEnumerable<(Vector3D From, Vector3D To)> Fan =>
        Samples.Zip(Samples.Skip(1), (a, b) => (a - Samples[0], b - Samples[0]));

    public Curve SideBefore(int corner) => sides[(corner + sides.Length - 1) % sides.Length];

    /// <summary>Returns the point at a place, which may be beyond the last side.</summary>
    public Vector3D At(double place) => sides[(int)place % sides.Length].At(place % 1);

    /// <summary>Tells whether its mean width is below a share of its length.</summary>
    public bool IsNarrowerThan(double share) => Area < share * Diameter * Diameter;

    /// <summary>Returns the inner angle at a corner, or π elsewhere on the boundary.</summary>
    public double AngleAt(double place) => AngleBetween(Leaving(place, 1), Leaving(place, -1));

    /// <summary>Tells whether a point lies within the polygon of the samples, by the parity of a ray's crossings.</summary>
    public bool Contains(Vector3D point)
    {
        bool isInside = false;
        for (int k = 0; k < Samples.Length; k++)
        {
            Vector3D a = Samples[k] - point;
            Vector3D b = Samples[(k + 1) % Samples.Length] - point;
            isInside ^= a.Y > 0 != b.Y > 0 && a.Cross(b).Z > 0 == b.Y > a.Y;
        }

        return isInside;
    }

    /// <summary>Returns points that are inside, each a quarter of the way along a chord from the middle of a side.</summary>
    public Vector3D[] InnerPoints()
    {
        IEnumerable<Vector3D> candidates =
            from side in Enumerable.Range(0, sides.Length)
            from other in Enumerable.Range(1, sides.Length - 1)
            select 0.75 * At(side + 0.5) + 0.25 * At(side + other + 0.5);
        return [.. candidates.Prepend(Middle).Where(Contains).DefaultIfEmpty(Middle)];
    }

    /// <summary>Returns the distance of a point from the polygon of the samples.</summary>
    public double DistanceToBoundary(Vector3D point) => Enumerable.Range(0, Samples.Length)
        .Min(k => (Triangle.OnSegment(Samples[k], Samples[(k + 1) % Samples.Length], point) - point).Length);

    /// <summary>Returns the two regions that a curve from one place to a later one leaves.</summary>
    public Region[] CutAlong(Curve curve, double from, double to) =>
        [new([.. Between(from, to), curve.Reversed]), new([.. Between(to, from + sides.Length), curve])];

    /// <summary>Returns the two regions that a chord leaves, or null if it does not run inside.</summary>
    public Region[]? CutAlongChord(double from, double to)
    {
        Curve chord = Curve.Line(At(from), At(to));
        bool Enters(double place, Vector3D direction) =>
            AngleBetween(Leaving(place, 1), direction) is > MinChordAngle and double angle
                && angle < AngleAt(place) - MinChordAngle;
        bool isInside = Enters(from, chord.End - chord.Start)
            && Enters(to, chord.Start - chord.End)
            && Enumerable.Range(1, SamplesPerSide - 1).All(k => Contains(chord.At((double)k / SamplesPerSide)));
        return isInside ? CutAlong(chord, from, to) : null;
    }

    /// <summary>Returns two smaller regions that make up this one, or null if no cut is found.</summary>
    public Region[]? Halves() => ByBestChord() ?? AcrossLongestSide();

    /// <summary>The same, but a thin region is cut across, since a chord between its corners would leave thinner ones.</summary>
    public Region[]? StoutHalves() => IsNarrowerThan(Thin) ? AcrossLongestSide() ?? ByBestChord() : Halves();

    private static double GreatestDistance(Vector3D[] points) => points.Max(a => points.Max(b => (a - b).Length));

    /// <summary>
    /// Returns the two most compact parts, of those that a chord between corners or middles of sides leaves.
    /// </summary>
    private Region[]? ByBestChord()
    {
        IEnumerable<Region[]?> cuts =
            from to in Enumerable.Range(1, 2 * sides.Length - 1)
            from start in Enumerable.Range(0, to)
            select CutAlongChord(start / 2.0, to / 2.0);
        return cuts.OfType<Region[]>()
            .Where(parts => parts.All(part => part.Area > MinShareOfHalf * Area))
            .MinBy(parts => parts.Sum(part => part.Inertia));
    }

    /// <summary>
    /// Returns the two parts that a cut at right angles to the middle of the longest side leaves. Unlike a chord between given
    /// points, it always runs inside, however thin the region is.
    /// </summary>
    private Region[]? AcrossLongestSide()
    {
        int longest = Enumerable.Range(0, sides.Length).MaxBy(k => (sides[k].End - sides[k].Start).Length);
        double start = longest + 0.5;
        Vector3D along = Leaving(start, 1).Unit();
        Vector3D inward = Vector3D.UnitZ.Cross(along);
        double rounding = Pinched * Diameter;
        bool IsAhead(double place) => (At(place) - At(start)).Dot(along) > 0;
        double Depth(double place) => (At(place) - At(start)).Dot(inward);
        double Crossing(double before)
        {
            double after = new Interval(before, before + 1.0 / SamplesPerSide).Bisect(IsAhead).End;
            return Math.Abs(after - Math.Round(after)) < Pinched ? Math.Round(after) : after;
        }

        IEnumerable<double> hits =
            from k in Enumerable.Range(0, SamplesPerSide * (sides.Length - 1))
            let before = longest + 1 + (double)k / SamplesPerSide
            where IsAhead(before) && !IsAhead(before + 1.0 / SamplesPerSide)
            let place = Crossing(before)
            where Depth(place) > -MaxCrossing * Diameter
            orderby Depth(place)
            select place;
        if (hits.Take(1).ToArray() is not [double end])
        {
            return null;
        }

        // Where the two sides touch, there is no room for a side between them.
        return Math.Abs(Depth(end)) < rounding
            ? [new([.. Between(start, end)]), new([.. Between(end, start + sides.Length)])]
            : CutAlong(Curve.Line(At(start), At(end)), start, end);
    }

    /// <summary>Returns the angle in [0, 2π) by which one direction must turn anticlockwise to reach another.</summary>
    private static double AngleBetween(Vector3D from, Vector3D to) =>
        (Math.Atan2(from.Cross(to).Z, from.Dot(to)) + Math.Tau) % Math.Tau;

    /// <summary>Returns the direction in which the boundary leaves a place, forwards or backwards.</summary>
    private Vector3D Leaving(double place, int sense)
    {
        const double Step = 1e-4;
        double shifted = place + sides.Length;
        return At(shifted + 2 * sense * Step) - At(shifted + sense * Step);
    }

    private IEnumerable<Curve> Between(double from, double to)
    {
        for (int k = (int)from; k < to; k++)
        {
            Curve side = sides[k % sides.Length];
            yield return from <= k && k + 1 <= to ? side : side.Part(Math.Max(from - k, 0), Math.Min(to - k, 1));
        }
    }
}
