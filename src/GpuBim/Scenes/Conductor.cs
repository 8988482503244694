using GpuBim.Geometry;

namespace GpuBim;

/// <summary>A conducting body: a shape, where it is, and its charge or the potential that it is held at.</summary>
public sealed class Conductor
{
    private readonly Beside? beside;

    /// <summary>Places a shape.</summary>
    /// <param name="shape">Its form.</param>
    /// <param name="center">Its centre; by default the origin.</param>
    /// <param name="orientation">How it is turned about its centre; <see cref="Rotation.ZTo"/> aims a shape's axis.</param>
    /// <param name="charge">Its total charge.</param>
    /// <param name="name">What messages and tables call it.</param>
    /// <param name="potential">The potential at which it is held, instead of a charge.</param>
    /// <exception cref="InvalidInputException">A number is not finite, or both a charge and a potential are given.</exception>
    public Conductor(
        Shape shape,
        Vector3D center = default,
        Rotation? orientation = null,
        double charge = 0,
        string? name = null,
        double? potential = null)
    {
        ArgumentNullException.ThrowIfNull(shape);
        Shape = shape;
        Orientation = orientation ?? Rotation.Identity;
        Name = name;
        Center = Require.Finite(center, "a coordinate of the center");
        Charge = Require.Finite(charge, "the charge");
        Potential = potential is not double held ? null
            : charge == 0 ? Require.Finite(held, "the potential")
            : throw new InvalidInputException("the body has both a charge and a potential; give one, and the other is found.");
    }

    /// <summary>Copies a body with the gap that placed it, and gives it another charge or potential.</summary>
    private Conductor(Conductor body, double charge, double? potential)
        : this(body.Shape, body.Center, body.Orientation, charge, body.Name, potential)
    {
        beside = body.beside;
        GivenGap = body.GivenGap;
    }

    /// <summary>Its form.</summary>
    public Shape Shape { get; }

    /// <summary>Its centre, about which its torque and its dipole are taken.</summary>
    public Vector3D Center { get; private init; }

    /// <summary>Places it by a gap from another body or from the ground plane, and so sets <see cref="Center"/>.</summary>
    /// <exception cref="InvalidInputException">The two bodies never come so near along the direction.</exception>
    public Beside? Beside
    {
        get => beside;
        init
        {
            beside = value;
            if (value?.Place(Placed) is (Vector3D center, Gap gap))
            {
                Center = Require.Finite(center, "a coordinate of the center");
                GivenGap = gap;
            }
        }
    }

    /// <summary>How it is turned about its centre.</summary>
    public Rotation Orientation { get; }

    /// <summary>Its total charge; 0 if it is held at a potential, when <see cref="Solution.Charges"/> has the charge.</summary>
    public double Charge { get; }

    /// <summary>The potential at which it is held; null if it floats with its charge.</summary>
    public double? Potential { get; }

    /// <summary>What messages and tables call it, if it has a name.</summary>
    public string? Name { get; }

    internal PlacedShape Placed => new(Shape, Center, Orientation);

    /// <summary>The gap that <see cref="Beside"/> gave, with its normal towards this body.</summary>
    internal Gap GivenGap { get; private init; }

    /// <summary>The body as an ellipsoid, for the methods that take nothing else.</summary>
    internal PlacedEllipsoid Surface =>
        field ??= Shape is Ellipsoid ? Placed.AsEllipsoid : throw new InvalidOperationException("The body is not an ellipsoid.");

    /// <summary>
    /// Returns each of some bodies that is placed beside another of them, with that other. A body is known by its shape and its
    /// place, so it may have been given another charge since.
    /// </summary>
    internal static IEnumerable<(int Body, int Neighbour)> NeighboursIn(IReadOnlyList<Conductor> bodies)
    {
        var indices =
            new Lazy<ILookup<PlacedShape, int>>(() => Enumerable.Range(0, bodies.Count).ToLookup(i => bodies[i].Placed));
        return
            from body in Enumerable.Range(0, bodies.Count)
            let other = bodies[body].Beside?.Body
            where other is not null
            from neighbour in indices.Value[other.Placed].Take(1)
            select (body, neighbour);
    }

    /// <summary>The same body with another charge, or held at another potential.</summary>
    internal Conductor With(double charge, double? potential = null) => new(this, charge, potential);

    /// <summary>The same body in another place.</summary>
    internal Conductor With(Beside place) => new(Shape, Center, Orientation, Charge, Name, Potential) { Beside = place };
}
