using System.Numerics;
using GpuBim.Numerics;

namespace GpuBim.Discretization.Polar;

/// <summary>
/// The part of a body that is nearer, on the unit sphere, to one pole than to any other, less the cap R &lt; CapRadius that a
/// <see cref="Contact"/> covers. Its edges are great circles, and its patches are bounded by rays from the pole.
/// </summary>
internal sealed class PolarCell(PolarFrame frame, double capRadius, IEnumerable<Vector3D> otherPoles)
{
    /// <summary>The longest ring in the logarithm of the radius.</summary>
    public const double RingLength = 1.3;

    private readonly Vector3D[] bisectors = [.. otherPoles.Select(frame.Bisector)];

    /// <summary>Equal parts of [0, 1] for rings that span <paramref name="length"/> in the logarithm of the radius.</summary>
    private static IEnumerable<Interval> Rings(double length)
    {
        int count = Math.Max(1, (int)Math.Ceiling(length / RingLength));
        return Enumerable.Range(0, count).Select(ring => new Interval((double)ring / count, (ring + 1.0) / count));
    }

    public IEnumerable<PolarPatch> Patches() =>
        from quadrant in Enumerable.Range(0, PolarFrame.Quadrants)
        from sector in Sectors(quadrant, Interval.Whole)
        from patch in Patches(quadrant, sector)
        select patch;

    private Vector3D NearestEdge(int quadrant, double v)
    {
        Vector3D direction = frame.Direction(quadrant, v);
        return bisectors.MaxBy(bisector => bisector.Dot(direction));
    }

    /// <summary>
    /// Cuts a range of directions at the corners of the cell. The directions that lead to one edge form an interval.
    /// </summary>
    private IEnumerable<Interval> Sectors(int quadrant, Interval range)
    {
        // A corner this near the end of the range leaves a crack whose area is far below rounding.
        const double Sliver = 1e-9;
        Vector3D first = NearestEdge(quadrant, range.Start + Sliver), last = NearestEdge(quadrant, range.End - Sliver);
        if (first == last || range.Width < 4 * Sliver)
        {
            return [range];
        }

        Interval corner = range;
        for (int step = 0; step < 56; step++)
        {
            bool before = (first - last).Dot(frame.Direction(quadrant, corner.Middle)) > 0;
            corner = before ? corner with { Start = corner.Middle } : corner with { End = corner.Middle };
        }

        return Sectors(quadrant, range with { End = corner.Middle })
            .Concat(Sectors(quadrant, range with { Start = corner.Middle }));
    }

    /// <summary>
    /// The rings of one sector. Along its middle ray, the point r d + z pole has the angle θ, which grows geometrically from the
    /// cap to the edge. The other rays are sheared along the pole, in proportion to the way covered, until they too end on the
    /// edge.
    /// </summary>
    private IEnumerable<PolarPatch> Patches(int quadrant, Interval sector)
    {
        Vector3D edge = NearestEdge(quadrant, sector.Middle), middle = frame.Direction(quadrant, sector.Middle);
        double nearness = edge.Dot(middle);
        double inner = Math.Atan(capRadius * middle.Length), outer = Math.Atan2(middle.Length, nearness);
        double length = capRadius > 0 ? Math.Log(outer / inner) : 0;

        double Angle(double x) => capRadius > 0 ? inner * Math.Exp(length * x) : outer * x;

        Vector3D Delta(Interval ring, double u, double v)
        {
            var angles = new Interval(Angle(ring.Start), Angle(ring.End));
            Complex point = capRadius == 0
                ? Complex.Exp(new(0, angles.Middle)) * Quintic.Exp(new(0, angles.Width / 2), u)
                : Complex.Exp(new(0, Angle(ring.Middle) * Quintic.Exp(length * ring.Width / 2, u).Real));
            double r = point.Imaginary / middle.Length, covered = (r - point.Real * capRadius) / (1 - capRadius * nearness);
            Vector3D direction = frame.Direction(quadrant, v);
            return r * direction + (point.Real - 1 + covered * (edge.Dot(direction) - nearness)) * frame.Pole;
        }

        return Rings(length).Select(ring =>
            new PolarPatch(frame.Anchor, new Quintic((u, v) => Delta(ring, u, sector.At(v))), hasApex: capRadius == 0));
    }
}
