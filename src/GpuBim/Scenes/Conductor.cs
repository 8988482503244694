using GpuBim.Geometry;

namespace GpuBim;

/// <summary>A conducting body: a shape, where it is, and its charge or the potential that it is held at.</summary>
public sealed class Conductor
{
    private readonly PlacedEllipsoid? ellipsoid;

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
        ellipsoid = shape is Ellipsoid form ? new(form, Center, Orientation) : null;
    }

    /// <summary>Its form.</summary>
    public Shape Shape { get; }

    /// <summary>Its centre, about which its torque and its dipole are taken.</summary>
    public Vector3D Center { get; }

    /// <summary>How it is turned about its centre.</summary>
    public Rotation Orientation { get; }

    /// <summary>Its total charge; 0 if it is held at a potential, when <see cref="Solution.Charges"/> has the charge.</summary>
    public double Charge { get; }

    /// <summary>The potential at which it is held; null if it floats with its charge.</summary>
    public double? Potential { get; }

    /// <summary>What messages and tables call it, if it has a name.</summary>
    public string? Name { get; }

    internal PlacedShape Placed => new(Shape, Center, Orientation);

    /// <summary>The body as an ellipsoid, for the methods that take nothing else.</summary>
    internal PlacedEllipsoid Surface => ellipsoid ?? throw new InvalidOperationException("The body is not an ellipsoid.");

    /// <summary>The same body with another charge, or held at another potential.</summary>
    internal Conductor With(double charge, double? potential = null) => new(Shape, Center, Orientation, charge, Name, potential);
}
