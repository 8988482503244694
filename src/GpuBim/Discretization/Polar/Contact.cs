using GpuBim.Geometry;
using GpuBim.Numerics;

namespace GpuBim.Discretization.Polar;

/// <summary>
/// A narrow gap, with polar frames on its two sides in which the width is Gap + R²/2. Equal (R, φ) face each other, and the
/// charge piles up like 1/(w² + R²), where w = √(2 Gap).
/// </summary>
internal sealed record Contact(double Gap, PolarFrame First, PolarFrame Second)
{
    /// <summary>Within this share of a cap's radius, the gap is narrower than the spacing of the nodes.</summary>
    public const double NarrowShare = 1 / 20.0;

    /// <summary>The facing caps reach this angle, in radians, on the body where it is larger.</summary>
    private const double CapAngle = 0.7;

    public double PileWidth => Math.Sqrt(2 * Gap);

    /// <summary>The R to which the two sides would face each other if no other contact were near.</summary>
    public double FreeCapRadius => CapAngle / Math.Max(First.Stretch, Second.Stretch);

    public bool IsNarrow => PileWidth < NarrowShare * FreeCapRadius;

    public PolarFrame[] Frames => [First, Second];

    public static Contact Between(Scene scene, int i, int j, Mirrors mirrors)
    {
        (PlacedEllipsoid first, PlacedEllipsoid second) = (scene.Bodies[i].Surface, scene.Bodies[j].Surface);
        Gap gap = scene.GapBetween(i, j);
        Vector3D normal = mirrors.Project(gap.Normal).Unit();
        GapProfile profile = GapProfile.Of(first, second, normal, mirrors);
        Vector3D point = first.Center + first.Support(normal);
        PolarFrame Frame(int body, PlacedEllipsoid surface, Vector3D outward, Vector3D shift) => new(
            new PoleAnchor(body, surface, surface.Transpose(outward).Unit(), point, shift),
            surface.Unmap(profile.First),
            surface.Unmap(profile.Second));
        return new(gap.Width, Frame(i, first, normal, default), Frame(j, second, -normal, gap.Width * normal));
    }

    /// <summary>Whether a cap of this radius holds the pile of charge.</summary>
    public bool FitsWithin(double capRadius) => capRadius > 1.5 * PileWidth;

    /// <summary>Facing pairs of patches out to R = <paramref name="radius"/>, in rings of t, where R = w sinh t.</summary>
    public IEnumerable<PolarPatch[]> Caps(double radius) =>
        from ring in Rings(Math.Asinh(radius / PileWidth))
        from quadrant in Enumerable.Range(0, PolarFrame.Quadrants)
        select Array.ConvertAll(Frames, frame => Cap(frame, ring, quadrant));

    private PolarPatch Cap(PolarFrame frame, Interval ring, int quadrant) =>
        new(
            frame.Anchor,
            new Quintic((u, v) => PileWidth * Sinh(ring, u) * frame.Direction(quadrant, v)),
            hasApex: ring.Start == 0)
        {
            InNarrowGap = IsNarrow && PileWidth * Math.Sinh(ring.Middle) < NarrowShare * FreeCapRadius,
        };

    /// <summary>
    /// Near the pole the closest fit keeps 1 + sinh² a square; further out the exponential's own quintic does better.
    /// </summary>
    private static double Sinh(Interval ring, double u)
    {
        double Exp(double sign) => Math.Exp(sign * ring.Middle) * Quintic.Exp(sign * ring.Width / 2, u).Real;
        return ring.Start < 1 ? Math.Sinh(ring.At(u)) : (Exp(1) - Exp(-1)) / 2;
    }

    /// <summary>
    /// The charge has singularities π/2 off the axis of t at either end, so a narrow gap's rings are shortest there.
    /// </summary>
    private IEnumerable<Interval> Rings(double length)
    {
        List<double> ends = [0];
        while (ends[^1] < length)
        {
            double graded = Math.Min(Math.Min(0.6 + 0.4 * ends[^1], 0.7 + 0.25 * (length - ends[^1])), 1.8);
            ends.Add(ends[^1] + (IsNarrow ? graded : PolarCell.RingLength));
        }

        return ends.Zip(ends.Skip(1), (start, end) => new Interval(start / ends[^1] * length, end / ends[^1] * length));
    }
}
