using System.Numerics;
using GpuBim.Numerics;

namespace GpuBim.Discretization.Polar;

/// <summary>
/// Covers the cell of a pole, outside the cap R &lt; <paramref name="capRadius"/>, with polar patches. Rays from the pole cut the
/// cell into sectors that each end on one wall, and each sector is cut into rings whose radii grow geometrically.
/// </summary>
/// <param name="frame">The polar coordinates.</param>
/// <param name="capRadius">The R at which the cap ends; 0 for a pole of an ellipsoid that has no contact.</param>
/// <param name="walls">See <see cref="Pole.Walls"/>.</param>
internal sealed class PolarCell(PolarFrame frame, double capRadius, Vector3D[] walls)
{
    /// <summary>
    /// A ring is at most this long, in the logarithm of the radius. A power of R is then resolved at a digit for each node.
    /// </summary>
    public const double RingLength = 1.2;

    /// <summary>A plane sector is halved if one of its rays is this many times longer than the other.</summary>
    private const double MaxRayRatio = 2.5;

    /// <summary>
    /// A corner this near the end of a range of v is ignored. It leaves a crack whose area is far below rounding.
    /// </summary>
    private const double Sliver = 1e-9;

    public IEnumerable<PolarPatch> Patches() =>
        from quadrant in frame.Covered
        from sector in Sectors(quadrant, Interval.Whole)
        from patch in frame.Pole is EllipsoidPole pole ? OnSphere(quadrant, sector, pole.Direction) : InPlane(quadrant, sector)
        select patch;

    /// <summary>
    /// Returns equal parts of [0, 1] for rings that span <paramref name="length"/> in the logarithm of the radius.
    /// </summary>
    private static IEnumerable<Interval> Rings(double length)
    {
        int count = Math.Max(1, (int)Math.Ceiling(length / RingLength));
        return Enumerable.Range(0, count).Select(ring => new Interval((double)ring / count, (ring + 1.0) / count));
    }

    /// <summary>Returns the wall that a ray meets first.</summary>
    private Vector3D WallAt(int quadrant, double v)
    {
        Vector3D direction = frame.Direction(quadrant, v);
        return walls.MaxBy(wall => wall.Dot(direction));
    }

    /// <summary>
    /// Cuts a range of directions at the corners of the cell. The directions that lead to one wall form an interval.
    /// </summary>
    private IEnumerable<Interval> Sectors(int quadrant, Interval range)
    {
        Vector3D first = WallAt(quadrant, range.Start + Sliver);
        Vector3D last = WallAt(quadrant, range.End - Sliver);
        if (first == last || range.Width < 4 * Sliver)
        {
            return [range];
        }

        double corner = range.Bisect(v => (first - last).Dot(frame.Direction(quadrant, v)) > 0).Middle;
        return range.CutAt(corner).SelectMany(part => Sectors(quadrant, part));
    }

    /// <summary>
    /// Returns the rings of a sector in coordinates in which the walls are straight. Each point lies on the line from a point of
    /// the cap's rim to a point of the wall.
    /// </summary>
    private IEnumerable<PolarPatch> InPlane(int quadrant, Interval sector)
    {
        Vector3D wall = WallAt(quadrant, sector.Middle);
        double RayLength(double v) => 1 / wall.Dot(frame.Direction(quadrant, v));
        double startLength = RayLength(sector.Start);
        double endLength = RayLength(sector.End);
        if (Math.Max(startLength / endLength, endLength / startLength) > MaxRayRatio)
        {
            return sector.Halves.SelectMany(half => InPlane(quadrant, half));
        }

        Vector3D start = startLength * frame.Direction(quadrant, sector.Start);
        Vector3D end = endLength * frame.Direction(quadrant, sector.End);
        double length = Math.Log(Math.Sqrt(startLength * endLength) / capRadius);
        Vector3D Delta(Interval ring, double u, double v)
        {
            double growth = Math.Exp(length * ring.Middle) * Quintic.Exp(length * ring.Width / 2, u).Real;
            double covered = (growth - 1) / (Math.Exp(length) - 1);
            Vector3D onRim = capRadius * frame.Direction(quadrant, sector.At(v));
            Vector3D onWall = (1 - v) / 2 * start + (1 + v) / 2 * end;
            return (1 - covered) * onRim + covered * onWall;
        }

        return Rings(length).Select(ring => new PolarPatch(frame.Pole, new((u, v) => Delta(ring, u, v)), hasApex: false));
    }

    /// <summary>
    /// Returns the rings of a sector of the unit sphere, whose wall is a great circle. Along the middle ray, the point r d + z
    /// pole has the angle θ, which grows geometrically from the cap to the wall. The other rays are sheared along the pole, in
    /// proportion to the way covered, until they too end on the wall.
    /// </summary>
    private IEnumerable<PolarPatch> OnSphere(int quadrant, Interval sector, Vector3D pole)
    {
        Vector3D wall = WallAt(quadrant, sector.Middle);
        Vector3D middle = frame.Direction(quadrant, sector.Middle);
        double nearness = wall.Dot(middle);
        double inner = Math.Atan(capRadius * middle.Length);
        double outer = Math.Atan2(middle.Length, nearness);
        double length = capRadius > 0 ? Math.Log(outer / inner) : 0;

        // cos θ + i sin θ along the middle ray, up to a factor.
        Complex OnMiddleRay(Interval ring, double u) => capRadius > 0
            ? Complex.Exp(new(0, inner * Math.Exp(length * ring.Middle) * Quintic.Exp(length * ring.Width / 2, u).Real))
            : Complex.Exp(new(0, outer / 2)) * Quintic.Exp(new(0, outer / 2), u);

        Vector3D Delta(Interval ring, double u, double v)
        {
            Complex point = OnMiddleRay(ring, u);
            double r = point.Imaginary / middle.Length;
            double covered = (r - point.Real * capRadius) / (1 - capRadius * nearness);
            Vector3D direction = frame.Direction(quadrant, sector.At(v));
            return r * direction + (point.Real - 1 + covered * (wall.Dot(direction) - nearness)) * pole;
        }

        return Rings(length).Select(ring => new PolarPatch(frame.Pole, new((u, v) => Delta(ring, u, v)), capRadius == 0));
    }
}
