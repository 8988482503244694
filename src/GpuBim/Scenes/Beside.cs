using GpuBim.Geometry;
using GpuBim.Geometry.Distances;

namespace GpuBim;

/// <summary>
/// Says where a conductor lies by its gap from another or from the ground plane; see <see cref="Conductor.Beside"/>. Between
/// ellipsoids, and between one and the plane, a scene keeps such a gap to full precision however narrow it is.
/// </summary>
/// <example>
/// <code>
/// var ice = new Conductor(new Spheroid(a: 1, kappa: 4), charge: 1);
/// var drop = new Conductor(new Sphere(radius: 0.5), charge: 2) { Beside = Beside.AtGap(ice, new(1, 0, 1), 1e-8) };
/// </code>
/// </example>
public sealed class Beside
{
    private Beside(double distance, string name)
    {
        Distance = Require.Positive(distance, name);
    }

    /// <summary>Gets the body that the gap is measured from, or null for the ground plane.</summary>
    internal Conductor? Body { get; private init; }

    /// <summary>Gets the z of that plane, or null beside a body.</summary>
    internal double? GroundPlane { get; private init; }

    /// <summary>Gets the direction from the centre of that body, as it was given.</summary>
    internal Vector3D Direction { get; private init; }

    /// <summary>Gets the gap, or the separation.</summary>
    internal double Distance { get; }

    internal bool IsSeparation { get; private init; }

    /// <summary>Puts the centre along a direction from that of a body, where the two first come within a gap from afar.</summary>
    /// <param name="body">The other body.</param>
    /// <param name="direction">The direction from its centre, of any length.</param>
    /// <param name="gap">The least distance between the two surfaces.</param>
    /// <exception cref="InvalidInputException">The direction is zero, or the gap is not positive and finite.</exception>
    public static Beside AtGap(Conductor body, Vector3D direction, double gap) =>
        new(gap, "the gap") { Body = body ?? throw new ArgumentNullException(nameof(body)), Direction = Checked(direction) };

    /// <summary>Puts the centre along a direction from that of a body, a separation beyond where the two would touch.</summary>
    /// <param name="body">The other body.</param>
    /// <param name="direction">The direction from its centre, of any length.</param>
    /// <param name="separation">The distance from contact along that direction, which is at least the gap.</param>
    /// <exception cref="InvalidInputException">The direction is zero, or the separation is not positive and finite.</exception>
    public static Beside AtSeparation(Conductor body, Vector3D direction, double separation) => new(separation, "the separation")
    {
        Body = body ?? throw new ArgumentNullException(nameof(body)),
        Direction = Checked(direction),
        IsSeparation = true,
    };

    /// <summary>Sets only the height of the centre, so that the lowest point is a gap above the ground plane.</summary>
    /// <param name="groundPlane">The z of the plane, as in <see cref="Scene.GroundPlane"/>.</param>
    /// <param name="gap">The height of the lowest point above it.</param>
    /// <exception cref="InvalidInputException">The z is not finite, or the gap is not positive and finite.</exception>
    public static Beside AboveGround(double groundPlane, double gap) =>
        new(gap, "the gap") { GroundPlane = Require.Finite(groundPlane, "the z of the ground plane") };

    /// <summary>Returns the centre of a body that is placed so, and the gap with its normal towards that body.</summary>
    /// <exception cref="InvalidInputException">The two never come so near along the direction.</exception>
    internal (Vector3D Center, Gap Gap) Place(PlacedShape body)
    {
        if (GroundPlane is double z)
        {
            double depth = -(body with { Center = default }).Farthest(-Vector3D.UnitZ).Z;
            return (body.Center with { Z = z + (depth + Distance) }, new(Distance, Vector3D.UnitZ));
        }

        Vector3D along = Require.Direction(Direction, "the direction");
        var slide = new Slide(Body!.Placed, body, along);
        string never = IsSeparation ? "touch" : FormattableString.Invariant($"come within a gap of {Distance:g}");
        Slide.Stop stop = slide.ToGap(IsSeparation ? 0 : Distance) ?? throw new InvalidInputException(
            $"the two bodies do not {never} along the direction {Direction} before their centres meet; "
            + "give another direction, or a center.");
        stop = IsSeparation ? slide.Beyond(stop, Distance) : stop;
        return (Body.Center + stop.Distance * along, stop.Gap);
    }

    private static Vector3D Checked(Vector3D direction)
    {
        Require.Direction(direction, "the direction");
        return direction;
    }
}
