using System.Runtime.CompilerServices;
using GpuBim.Geometry;

namespace GpuBim.Discretization.Interior;

/// <summary>
/// Says how far the potential outside an ellipsoid can be continued into it before it meets a singularity. That depth is the
/// length on which the charge varies, so it sets both the spacing of the interior charges and how deep they lie.
/// <para>
/// Alone, the singularities are on the focal ellipse, at about the depth R = c²/p, where c is the shortest semi-axis and p the
/// distance of the tangent plane from the centre. A neighbour adds its images. If it is at the distance g from a point, and the
/// summed curvature at the gap is 1/ρ, they are about T = √(g (g + 2ρ)) from that point, as for the limit points of two spheres.
/// The depth is then μR, with the relative depth μ = min(1, ln(1 + T/R)).
/// </para>
/// <para>Points are in the coordinates of the shape, and are named by their preimages u on the unit sphere.</para>
/// </summary>
internal sealed class SingularityDepth
{
    /// <summary>
    /// A neighbour that leaves the relative depth above this is ignored, so that bodies with room share their charges. Between
    /// equal spheres that is a gap of 0.8 radii.
    /// </summary>
    private const double MinDepthWithRoom = 0.8;

    /// <summary>
    /// The charges on the two sides of a gap cancel by the factor μ, but their ripples do not. So the spacing shrinks by this
    /// share for each factor of e in 1/μ, which keeps the error about level down to a gap of 1e-4.
    /// </summary>
    private const double CrowdingInGap = 0.06;

    private readonly Neighbour[] neighbours;
    private readonly double squareOfShortest;

    private SingularityDepth(Ellipsoid shape, Neighbour[] neighbours)
    {
        Shape = shape;
        this.neighbours = neighbours;
        squareOfShortest = shape.InnerRadius * shape.InnerRadius;
    }

    public Ellipsoid Shape { get; }

    /// <summary>Whether no neighbour matters, so that the depth is the same on all congruent bodies.</summary>
    public bool IsAlone => neighbours.Length == 0;

    /// <summary>The number of neighbours that matter.</summary>
    public int Gaps => neighbours.Length;

    /// <summary>The least depth, which is at a gap or at a tip.</summary>
    public double Least => neighbours.Select(other => Relative(other.Foot) * WithoutNeighbours(other.Foot))
        .Append(squareOfShortest / Shape.OuterRadius)
        .Min();

    /// <summary>The least relative depth.</summary>
    public double LeastRelative => neighbours.Select(other => Relative(other.Foot)).Append(1).Min();

    public static SingularityDepth Alone(Ellipsoid shape) => new(shape, []);

    /// <summary>The depth on a body of a scene in free space, from its neighbours that are ellipsoids.</summary>
    public static SingularityDepth Of(Scene space, int body)
    {
        PlacedEllipsoid own = space.Bodies[body].Surface;
        double reach = double.ExpM1(MinDepthWithRoom) * own.Shape.InnerRadius;
        IEnumerable<Neighbour> near = space.Neighbours(body)
            .Where(other => space.Bodies[other].Shape is Ellipsoid && space.LeastGap(body, other) < reach)
            .Select(other => new Neighbour(own, space.Bodies[other].Surface, space.GapBetween(body, other)));
        bool Matters(Neighbour other) => new SingularityDepth(own.Shape, [other]).Relative(other.Foot) < MinDepthWithRoom;
        return new(own.Shape, [.. near.Where(Matters)]);
    }

    /// <summary>
    /// The length that the spacing of the charges follows at a point. It is the depth μR, and less in a narrow gap.
    /// </summary>
    public double Spacing(Vector3D u)
    {
        double relative = Relative(u);
        return relative * WithoutNeighbours(u) / (1 - CrowdingInGap * Math.Log(relative));
    }

    /// <summary>The relative depth μ under a point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Relative(Vector3D u)
    {
        Vector3D point = u.Times(Shape.SemiAxes);
        double least = double.PositiveInfinity;
        foreach (Neighbour other in neighbours)
        {
            least = double.MinNative(least, other.SquaredDistanceOfImages(point));
        }

        return Math.Min(1, Math.Log(1 + Math.Sqrt(least) / WithoutNeighbours(u)));
    }

    /// <summary>The least ratio of this depth to an earlier one on the same shape, at the gaps.</summary>
    public double LeastShareOf(SingularityDepth earlier) =>
        neighbours.Select(other => Relative(other.Foot) / earlier.Relative(other.Foot)).Append(1).Min();

    /// <summary>
    /// The image of a point on the confocal ellipsoid whose shortest semi-axis is exp(−s) times as long. For small s that is sR
    /// deep, and for negative s it is outside.
    /// </summary>
    public Vector3D OnConfocal(Vector3D u, double s)
    {
        double change = squareOfShortest * double.ExpM1(-2 * s);
        double SemiAxis(double length) => Math.Sqrt(length * length + change);
        return u.Times(new(SemiAxis(Shape.SemiAxes.X), SemiAxis(Shape.SemiAxes.Y), SemiAxis(Shape.SemiAxes.Z)));
    }

    private double WithoutNeighbours(Vector3D u) => squareOfShortest * u.Over(Shape.SemiAxes).Length;

    /// <summary>Another ellipsoid, in the coordinates of this one.</summary>
    private sealed class Neighbour
    {
        private readonly Vector3D center;
        private readonly Rotation axes;
        private readonly Vector3D inverseSemiAxes;
        private readonly double radiusAtGap;

        public Neighbour(PlacedEllipsoid own, PlacedEllipsoid other, Gap gap)
        {
            center = own.Orientation.Undo(other.Center - own.Center);
            axes = other.Orientation.Then(own.Orientation.Inverse);
            inverseSemiAxes = new Vector3D(1, 1, 1).Over(other.SemiAxes);
            Foot = own.Transpose(gap.Normal).Unit();

            // The charge varies fastest along the direction in which the summed curvature is greatest.
            Vector3D e = gap.Normal.Perpendicular();
            Vector3D f = gap.Normal.Cross(e);
            double Summed(Vector3D a, Vector3D b) => own.Curvature(gap.Normal, a, b) + other.Curvature(gap.Normal, a, b);
            double mean = (Summed(e, e) + Summed(f, f)) / 2;
            radiusAtGap = 1 / (mean + double.Hypot(Summed(e, e) - mean, Summed(e, f)));
        }

        /// <summary>The point of this body that is closest to the other.</summary>
        public Vector3D Foot { get; }

        /// <summary>
        /// T² at a point. For g it takes the distance of the tangent plane where the ray to the other's centre meets the other's
        /// surface, which is exact for a sphere and close to the surface, and otherwise too small.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public double SquaredDistanceOfImages(Vector3D point)
        {
            Vector3D preimage = axes.Undo(point - center).Times(inverseSemiAxes);
            double length = preimage.Length;
            double distance = (length - 1) * length / preimage.Times(inverseSemiAxes).Length;
            return distance * (distance + 2 * radiusAtGap);
        }
    }
}
