using GpuBim.Geometry;

namespace GpuBim;

/// <summary>A conducting body: a shape, where it is, and the charge that it carries.</summary>
public sealed class Conductor
{
    /// <summary>Places a shape.</summary>
    /// <param name="shape">Its form.</param>
    /// <param name="center">Its centre; by default the origin.</param>
    /// <param name="orientation">How it is turned about its centre; <see cref="Rotation.ZTo"/> aims a spheroid's axis.</param>
    /// <param name="charge">Its total charge, in units where 4πε₀ = 1.</param>
    /// <param name="name">What messages and tables call it.</param>
    /// <exception cref="InvalidInputException">The centre or the charge is not finite.</exception>
    public Conductor(Shape shape, Vector3D center = default, Rotation? orientation = null, double charge = 0, string? name = null)
    {
        ArgumentNullException.ThrowIfNull(shape);
        Shape = shape;
        Center = Require.Finite(center, "a coordinate of the center");
        Orientation = orientation ?? Rotation.Identity;
        Charge = Require.Finite(charge, "the charge");
        Name = name;
        Surface = new((Ellipsoid)Shape, Center, Orientation);
    }

    /// <summary>Its form.</summary>
    public Shape Shape { get; }

    /// <summary>Its centre, about which its torque is taken.</summary>
    public Vector3D Center { get; }

    /// <summary>How it is turned about its centre.</summary>
    public Rotation Orientation { get; }

    /// <summary>Its total charge.</summary>
    public double Charge { get; }

    /// <summary>What messages and tables call it, if it has a name.</summary>
    public string? Name { get; }

    internal PlacedEllipsoid Surface { get; }
}
