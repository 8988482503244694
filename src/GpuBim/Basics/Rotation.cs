namespace GpuBim;

/// <summary>A rotation in space, held as the images of the three coordinate axes.</summary>
public sealed class Rotation
{
    private Rotation(Vector3D x, Vector3D y, Vector3D z)
    {
        X = x;
        Y = y;
        Z = z;
    }

    /// <summary>No rotation.</summary>
    public static Rotation Identity { get; } = new(Vector3D.UnitX, Vector3D.UnitY, Vector3D.UnitZ);

    /// <summary>Where the x axis goes.</summary>
    public Vector3D X { get; }

    /// <summary>Where the y axis goes.</summary>
    public Vector3D Y { get; }

    /// <summary>Where the z axis goes.</summary>
    public Vector3D Z { get; }

    /// <summary>The arguments of <see cref="About"/>, if that made this rotation. They make it again to the last bit.</summary>
    internal (Vector3D Axis, double Degrees)? AxisAndAngle { get; private init; }

    internal Vector3D[] Axes => [X, Y, Z];

    internal Rotation Inverse => new(Undo(Vector3D.UnitX), Undo(Vector3D.UnitY), Undo(Vector3D.UnitZ));

    /// <summary>The right-handed rotation about an axis of any length.</summary>
    /// <exception cref="InvalidInputException">The axis is zero, or a number is not finite.</exception>
    public static Rotation About(Vector3D axis, double degrees)
    {
        Vector3D k = Require.Direction(axis, "the rotation's axis");
        (double sin, double cos) = double.SinCosPi(Require.Finite(degrees, "the rotation's angle") / 180);
        return new(Turn(Vector3D.UnitX), Turn(Vector3D.UnitY), Turn(Vector3D.UnitZ)) { AxisAndAngle = (axis, degrees) };

        Vector3D Turn(Vector3D v) => cos * v + sin * k.Cross(v) + (1 - cos) * k.Dot(v) * k;
    }

    /// <summary>A rotation that takes the z axis, the symmetry axis of a spheroid, to a direction of any length.</summary>
    /// <exception cref="InvalidInputException">The direction is zero or not finite.</exception>
    public static Rotation ZTo(Vector3D direction)
    {
        Vector3D z = Require.Direction(direction, "the axis");
        Vector3D x = z.Perpendicular();
        return new(x, z.Cross(x), z);
    }

    /// <summary>Rotates a vector.</summary>
    public Vector3D Apply(Vector3D v) => v.X * X + v.Y * Y + v.Z * Z;

    /// <summary>This rotation followed by <paramref name="next"/>.</summary>
    public Rotation Then(Rotation next) => new(next.Apply(X), next.Apply(Y), next.Apply(Z));

    /// <summary>This rotation followed by the reflection in the plane z = 0.</summary>
    internal Rotation Flipped() => new(X with { Z = -X.Z }, Y with { Z = -Y.Z }, Z with { Z = -Z.Z });

    /// <summary>Rotates a vector back: its components along the rotated axes.</summary>
    internal Vector3D Undo(Vector3D v) => new(X.Dot(v), Y.Dot(v), Z.Dot(v));
}
