using GpuBim.Geometry;
using GpuBim.Geometry.Distances;

namespace GpuBim.Validation;

/// <summary>
/// Places the bodies of a random scene one by one, each at a drawn gap from an earlier one. The first lies at the origin, above
/// the ground plane if there is one. Gaps are in units of the half-thickness of the thinner body unless they are called widths.
/// </summary>
internal sealed class RandomLayout
{
    /// <summary>The narrowest gap is the solver's limit for shapes other than ellipsoids.</summary>
    private const double MinGap = 1e-7, MaxGap = 1e3;

    /// <summary>Each gap below this needs a refined mesh of its own, so a scene has only a few, to stay affordable.</summary>
    private const double NarrowGap = 1e-2;
    private const int MaxNarrowGaps = 3;

    /// <summary>Across parallel faces or along a whole line, the cost grows without bound as the gap narrows.</summary>
    private const double MinExtendedGap = 0.05;

    /// <summary>A gap that was not drawn is at least this, so it is not narrow and may be of any kind.</summary>
    private const double Clearance = MinExtendedGap;

    /// <summary>
    /// Coordinates fix a width to about 2e-16 of their size, and a thirtieth of that relative error reaches Φ. A width of this
    /// share of the coordinates, over the tolerance, leaves that error at a third of the tolerance.
    /// </summary>
    private const double CoordinateRounding = 2e-17;

    /// <summary>A gap is kept for this many tries, so that a crowd does not favour the wide gaps, which fit easily.</summary>
    private const int TriesForEachGap = 8;

    /// <summary>Any wide gap fits, so these many gaps are never used up unless a distance is measured wrongly.</summary>
    private const int MaxGapsForEachBody = 100;

    private const double ShareAlongAnAxis = 0.2;

    private readonly SplitMix random;
    private readonly double tightestTolerance;
    private readonly List<PlacedShape> bodies = [];
    private readonly List<double> gaps = [];

    /// <summary>Places all the shapes.</summary>
    /// <param name="random">The source of the random numbers.</param>
    /// <param name="shapes">The shape of each body.</param>
    /// <param name="hasGroundPlane">Whether to put a plane below the bodies.</param>
    /// <param name="tightestTolerance">The tightest tolerance that the scene must admit.</param>
    public RandomLayout(SplitMix random, IReadOnlyList<Shape> shapes, bool hasGroundPlane, double tightestTolerance)
    {
        this.random = random;
        this.tightestTolerance = tightestTolerance;
        if (random.Chance(ShareAlongAnAxis))
        {
            // A row beside the first body would reach into the plane, so over a plane the bodies are stacked.
            Axis = hasGroundPlane ? Vector3D.UnitZ : random.Pick(Rotation.Identity.Axes);
        }

        bodies.Add(Orient(shapes[0]));
        if (hasGroundPlane)
        {
            PlaceGroundPlane(bodies[0]);
        }

        foreach (Shape shape in shapes.Skip(1))
        {
            Place(shape);
        }
    }

    public IReadOnlyList<PlacedShape> Bodies => bodies;

    /// <summary>These are the gaps that were drawn: that to the plane, if any, and one for each body after the first.</summary>
    public IReadOnlyList<double> Gaps => gaps;

    /// <summary>The bodies lie unrotated along this axis; it is null if they are turned and placed at random.</summary>
    public Vector3D? Axis { get; }

    public double? GroundPlane { get; private set; }

    /// <summary>Tells whether an unrotated shape ends in a single smooth point along a coordinate axis.</summary>
    private static bool EndsInAPoint(Shape shape, Vector3D axis) => shape switch
    {
        Ellipsoid => true,
        Capsule => axis == Vector3D.UnitZ,
        Torus => axis != Vector3D.UnitZ,
        _ => false,
    };

    private static double HalfThickness(PlacedShape first, PlacedShape second) =>
        Math.Min(first.Shape.InnerRadius, second.Shape.InnerRadius);

    private static bool AreClear(PlacedShape first, PlacedShape second)
    {
        double width = Clearance * HalfThickness(first, second);
        double betweenBalls = (first.Center - second.Center).Length - first.Shape.OuterRadius - second.Shape.OuterRadius;
        return betweenBalls > width || Proximity.FindsSlab(first, second, width);
    }

    private PlacedShape Orient(Shape shape) => new(shape, default, Axis is null ? random.Orientation() : Rotation.Identity);

    private void PlaceGroundPlane(PlacedShape body)
    {
        bool isExtended = Axis is Vector3D axis && !EndsInAPoint(body.Shape, axis);
        double unit = body.Shape.InnerRadius;
        double gap = Math.Max(DrawGap(isExtended), MinWidth(body, body) / unit);
        GroundPlane = -Approach.Reach(body, -Vector3D.UnitZ) - gap * unit;
        gaps.Add(gap);
    }

    private void Place(Shape shape)
    {
        bool isExtended = MakesAnExtendedContact(shape);
        for (int drawn = 0; drawn < MaxGapsForEachBody; drawn++)
        {
            double gap = DrawGap(isExtended);

            // Along an axis, a second try would be the same as the first.
            int tries = Axis is null ? TriesForEachGap : 1;
            for (int tried = 0; tried < tries; tried++)
            {
                if (TryPlace(shape, gap))
                {
                    return;
                }
            }
        }

        throw new InvalidOperationException($"No place was found for body {bodies.Count + 1}.");
    }

    private bool TryPlace(Shape shape, double drawnGap)
    {
        PlacedShape anchor = Axis is null ? random.Pick(bodies) : bodies[^1];
        PlacedShape body = Orient(shape);
        Vector3D direction = Axis ?? random.Direction();
        double unit = HalfThickness(anchor, body);
        double gap = Math.Max(drawnGap, MinWidth(anchor, body) / unit);
        if (Approach.ToGap(anchor, body, direction, gap * unit) is not PlacedShape placed)
        {
            return false;
        }

        if (!IsClearOfThePlane(placed) || !bodies.All(other => other == anchor || AreClear(other, placed)))
        {
            return false;
        }

        bodies.Add(placed);
        gaps.Add(gap);
        return true;
    }

    private double DrawGap(bool isExtended)
    {
        if (isExtended)
        {
            return random.LogUniform(MinExtendedGap, MaxGap);
        }

        bool mayBeNarrow = gaps.Count(gap => gap < NarrowGap) < MaxNarrowGaps;
        return random.LogUniform(mayBeNarrow ? MinGap : NarrowGap, MaxGap);
    }

    /// <summary>Tells whether a shape may face the last body over a line or an area. Randomly turned bodies do not.</summary>
    private bool MakesAnExtendedContact(Shape shape)
    {
        if (Axis is not Vector3D axis)
        {
            return false;
        }

        Shape previous = bodies[^1].Shape;
        bool mayMeetInARing = axis == Vector3D.UnitZ && (shape is Torus || previous is Torus);
        return mayMeetInARing || !(EndsInAPoint(shape, axis) || EndsInAPoint(previous, axis));
    }

    /// <summary>Returns the narrowest width that the coordinates hold well enough, for a body placed beside the anchor.</summary>
    private double MinWidth(PlacedShape anchor, PlacedShape body)
    {
        // The images of the two bodies have the same gap, and lie farther from the origin.
        double toAnchor = anchor.Center.Length + 2 * Math.Abs(GroundPlane ?? 0);
        double coordinates = 2 * (toAnchor + anchor.Shape.OuterRadius + body.Shape.OuterRadius);
        return CoordinateRounding * coordinates / tightestTolerance;
    }

    private bool IsClearOfThePlane(PlacedShape body) =>
        GroundPlane is not double z || body.Farthest(-Vector3D.UnitZ).Z - z >= Clearance * body.Shape.InnerRadius;
}
