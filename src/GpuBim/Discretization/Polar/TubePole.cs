using GpuBim.Discretization.Faces;
using GpuBim.Discretization.Surfaces;
using GpuBim.Kernels.Charts;
using GpuBim.Kernels.Lanes;
using GpuBim.Numerics;

namespace GpuBim.Discretization.Polar;

/// <summary>
/// Represents a pole on a torus, or on the side of a cylinder or a capsule. A point is located by its azimuth α from the pole,
/// and by the length μ of the way along the meridian in radii of the tube. Then δ = (tan(α/2), s, 0), where s is tan(μ/2) on a
/// torus and μ/2 on a cylinder. The pole's cell is a rectangle in α and μ, which is cut out of the shape's faces.
/// </summary>
internal sealed class TubePole : Pole
{
    /// <summary>A cell reaches at most this angle about either axis, and this many radii of the tube along it.</summary>
    private const double MaxAngle = 1, MaxLength = 2.5;

    /// <summary>A cell reaches this share of the way to the end of a cylinder, and to another pole.</summary>
    private const double ShareToEnd = 0.75, ShareToPole = 0.49;

    /// <summary>
    /// A bound of the cell snaps to a side of a face that lies between this share of the bound and the bound itself.
    /// </summary>
    private const double SnapShare = 0.6;

    /// <summary>A bound with no such side shrinks to this share, so that a side just beyond it leaves no sliver.</summary>
    private const double UnsnappedShare = 0.8;

    private readonly Vector3D outward;
    private readonly Vector3D alongMeridian;
    private readonly double axisDistance;
    private readonly double tubeRadius;

    /// <summary>This is half the length of a cylinder, or null for a torus.</summary>
    private readonly double? halfLength;

    private readonly double[] record = new double[Chart.Length];
    private readonly Tube<Scalar> tube;

    private TubePole(Vector3D point, Vector3D normal, double tubeRadius, double? halfLength)
    {
        Point = point;
        Normal = normal;
        this.tubeRadius = tubeRadius;
        this.halfLength = halfLength;
        axisDistance = double.Hypot(point.X, point.Y);
        outward = point with { Z = 0 } / axisDistance;
        double radial = normal.Dot(outward);
        alongMeridian = radial * Vector3D.UnitZ - normal.Z * outward;

        // A circle is (2s tangent − 2s² normal) r/(1 + s²), and a line is 2s r tangent.
        double bend = IsTorus ? 1 : 0;
        double twice = 2 * tubeRadius;
        double[] numbers =
        [
            axisDistance, outward.X, outward.Y,
            -twice * normal.Z, twice * radial,
            -twice * bend * radial, -twice * bend * normal.Z,
            bend,
        ];
        numbers.CopyTo(record, Chart.Radius);
        tube = new(numbers[0], numbers[1], numbers[2], numbers[3], numbers[4], numbers[5], numbers[6], numbers[7]);
    }

    public override Vector3D Point { get; }

    public override Vector3D Normal { get; }

    public override ChartKind Kind => ChartKind.Tube;

    private bool IsTorus => halfLength is null;

    private Vector3D Around => Vector3D.UnitZ.Cross(outward);

    public static TubePole OnTorus(Torus torus, Vector3D point, Vector3D normal) => new(point, normal, torus.MinorRadius, null);

    public static TubePole OnCylinder(double radius, double length, Vector3D point) =>
        new(point, (point with { Z = 0 }).Unit(), radius, length / 2);

    public override double Curvature(Vector3D e, Vector3D f) =>
        Normal.Dot(outward) / axisDistance * e.Dot(Around) * f.Dot(Around)
        + (IsTorus ? e.Dot(alongMeridian) * f.Dot(alongMeridian) / tubeRadius : 0);

    public override Vector3D Coordinates(Vector3D tangent) =>
        new(tangent.Dot(Around) / (2 * axisDistance), tangent.Dot(alongMeridian) / (2 * tubeRadius), 0);

    public override Vector3D[] Walls(IReadOnlyList<Pole> poles)
    {
        (Interval meridian, Interval azimuth) = Cell(poles);
        Vector3D AcrossAzimuth(double alpha) => Vector3D.UnitX / Math.Tan(alpha / 2);
        Vector3D AcrossMeridian(double mu) => Vector3D.UnitY / (IsTorus ? Math.Tan(mu / 2) : mu / 2);

        // The cell of a pole on a seam ends there with its frame.
        IEnumerable<double> alongMeridian = new[] { meridian.Start, meridian.End }.Where(mu => mu != 0);
        return [AcrossAzimuth(azimuth.Start), AcrossAzimuth(azimuth.End), .. alongMeridian.Select(AcrossMeridian)];
    }

    public override ChartPoint Map(Vector3D delta, Vector3D alongU, Vector3D alongV)
    {
        (double t, double s, _) = delta;
        Vector3D offset = Offset(delta);
        Vector3D fromAxis = (Point + offset) with { Z = 0 };
        double bend = IsTorus ? 1 : 0;

        // The meridian's tangent, turned about the axis to the azimuth of the point.
        Vector3D tangent = 2 * tubeRadius / Math.Pow(1 + bend * s * s, 2)
            * ((1 - bend * s * s) * alongMeridian - 2 * bend * s * Normal);
        Vector3D alongS = tangent.Dot(outward) * fromAxis.Unit() + tangent.Z * Vector3D.UnitZ;
        Vector3D alongT = 2 / (1 + t * t) * Vector3D.UnitZ.Cross(fromAxis);
        return new(offset, alongU.X * alongT + alongU.Y * alongS, alongV.X * alongT + alongV.Y * alongS);
    }

    public override void WriteChart(Span<double> record) => this.record.AsSpan(Chart.Radius).CopyTo(record[Chart.Radius..]);

    /// <summary>
    /// Returns what remains of a part of a face once the pole's cell is cut out. On a face, μ depends on u and α on v.
    /// </summary>
    public IEnumerable<FacePart> CutCellFrom(FacePart part, IReadOnlyList<Pole> poles)
    {
        (Interval meridian, Interval azimuth) = Cell(poles);
        Interval u = Preimage(meridian, x => Mu(part.At(x, 0)), isAngle: IsTorus);
        Interval v = Preimage(azimuth, x => Alpha(part.At(0, x)), isAngle: true);
        if (u.Width == 0 || v.Width == 0)
        {
            return [part];
        }

        Rectangle[] around =
        [
            new(new(-1, u.Start), Interval.Whole),
            new(new(u.End, 1), Interval.Whole),
            new(u, new(-1, v.Start)),
            new(u, new(v.End, 1)),
        ];
        return around.Where(rest => rest.U.Width > 0 && rest.V.Width > 0)
            .Select(rest => part with { Range = new(part.Range.U.Part(rest.U), part.Range.V.Part(rest.V)) });
    }

    /// <summary>Returns the interval of [−1, 1] on which a monotonic function lies within some bounds, by bisection.</summary>
    private static Interval Preimage(Interval bounds, Func<double, double> function, bool isAngle)
    {
        // A bound that falls on the side of a face, up to rounding, leaves no sliver.
        const double Snap = 1e-12;
        double middle = function(0);
        double Value(double x) => isAngle ? middle + Math.IEEERemainder(function(x) - middle, 2 * Math.PI) : function(x);
        double sign = Math.Sign(Value(1) - Value(-1));
        double Root(double level)
        {
            Interval bracket = Interval.Whole.Bisect(x => sign * Value(x) < sign * level);
            return 1 - Math.Abs(bracket.Middle) < Snap ? Math.Sign(bracket.Middle) : bracket.Middle;
        }

        return sign > 0 ? new(Root(bounds.Start), Root(bounds.End)) : new(Root(bounds.End), Root(bounds.Start));
    }

    /// <summary>
    /// Draws a bound of the cell in to a side of a face if one is near, and otherwise far enough that the next leaves no sliver.
    /// </summary>
    private static double Snapped(double limit, IEnumerable<double> sides) =>
        sides.Where(side => side / limit is >= SnapShare and <= 1).DefaultIfEmpty(UnsnappedShare * limit).First();

    /// <summary>Returns the ranges of μ and of α that the cell covers.</summary>
    private (Interval Meridian, Interval Azimuth) Cell(IReadOnlyList<Pole> poles)
    {
        double widest = Math.Min(MaxAngle, MaxLength * tubeRadius / axisDistance);
        var azimuth = new Interval(-widest, widest);
        var meridian = new Interval(-MaxAngle, MaxAngle);
        if (halfLength is double half)
        {
            meridian = new(
                Math.Max(-MaxLength, ShareToEnd * (-half - Point.Z) / tubeRadius),
                Math.Min(MaxLength, ShareToEnd * (half - Point.Z) / tubeRadius));
        }

        // Two cells are kept apart in the coordinate in which their poles differ more.
        foreach (TubePole other in poles.OfType<TubePole>().Where(other => other != this))
        {
            double alpha = Alpha(other.Point);
            double mu = Mu(other.Point);
            if (Math.Abs(alpha) * (axisDistance + other.axisDistance) / 2 > Math.Abs(mu) * tubeRadius)
            {
                azimuth = azimuth.BoundedBy(ShareToPole * alpha);
            }
            else
            {
                meridian = meridian.BoundedBy(ShareToPole * mu);
            }
        }

        // Faces end at the four quadrants of each circle, and in the middle of a cylinder.
        double[] Quadrants(double angle) => [.. Enumerable.Range(-3, 7).Select(k => k * Math.PI / 2 - angle)];
        double[] azimuthSides = Quadrants(Math.Atan2(Point.Y, Point.X));
        double[] meridianSides = IsTorus ? Quadrants(Math.Atan2(Normal.Z, Normal.Dot(outward))) : [-Point.Z / tubeRadius];
        return (
            new(Snapped(meridian.Start, meridianSides), Snapped(meridian.End, meridianSides)),
            new(Snapped(azimuth.Start, azimuthSides), Snapped(azimuth.End, azimuthSides)));
    }

    private double Alpha(Vector3D point) => Math.Atan2(point.Dot(Around), point.Dot(outward));

    private double Mu(Vector3D point)
    {
        Vector3D inMeridian = double.Hypot(point.X, point.Y) * outward + point.Z * Vector3D.UnitZ - Point;
        double along = inMeridian.Dot(alongMeridian);
        return IsTorus ? Math.Atan2(along, tubeRadius + inMeridian.Dot(Normal)) : along / tubeRadius;
    }

    private Vector3D Offset(Vector3D delta)
    {
        Vec3<Scalar> numerator = tube.Numerator(delta.X, delta.Y);
        return new Vector3D(numerator.X.Value, numerator.Y.Value, numerator.Z.Value) / tube.Denominator(delta.X, delta.Y).Value;
    }
}
