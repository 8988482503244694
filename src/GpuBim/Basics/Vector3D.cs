using System.Runtime.CompilerServices;

namespace GpuBim;

/// <summary>A point or vector in space.</summary>
/// <param name="X">The x component.</param>
/// <param name="Y">The y component.</param>
/// <param name="Z">The z component.</param>
public readonly record struct Vector3D(double X, double Y, double Z)
{
    /// <summary>The unit vector along x.</summary>
    public static Vector3D UnitX => new(1, 0, 0);

    /// <summary>The unit vector along y.</summary>
    public static Vector3D UnitY => new(0, 1, 0);

    /// <summary>The unit vector along z.</summary>
    public static Vector3D UnitZ => new(0, 0, 1);

    /// <summary>The Euclidean length.</summary>
    public double Length => Math.Sqrt(LengthSquared);

    internal double LengthSquared => Dot(this);

    /// <summary>The sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3D operator +(Vector3D a, Vector3D b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    /// <summary>The difference.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3D operator -(Vector3D a, Vector3D b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    /// <summary>The opposite vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3D operator -(Vector3D a) => new(-a.X, -a.Y, -a.Z);

    /// <summary>The product with a scalar.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3D operator *(double s, Vector3D a) => new(s * a.X, s * a.Y, s * a.Z);

    /// <summary>The quotient by a scalar.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector3D operator /(Vector3D a, double s) => new(a.X / s, a.Y / s, a.Z / s);

    /// <summary>The scalar product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Dot(Vector3D other) => X * other.X + Y * other.Y + Z * other.Z;

    /// <summary>The vector product, this × other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3D Cross(Vector3D other) => new(Y * other.Z - Z * other.Y, Z * other.X - X * other.Z, X * other.Y - Y * other.X);

    /// <summary>The unit vector in this direction.</summary>
    public Vector3D Unit() => this / Length;

    /// <summary>The components in brackets, written the same way in every locale.</summary>
    public override string ToString() => FormattableString.Invariant($"({X}, {Y}, {Z})");

    /// <summary>The components to seven digits, as messages give a place; one below <paramref name="noise"/> is 0.</summary>
    internal string Rounded(double noise)
    {
        double Clean(double x) => Math.Abs(x) <= noise ? 0 : x;
        return FormattableString.Invariant($"({Clean(X):G7}, {Clean(Y):G7}, {Clean(Z):G7})");
    }

    /// <summary>The product with the diagonal matrix that holds <paramref name="diagonal"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Vector3D Times(Vector3D diagonal) => new(X * diagonal.X, Y * diagonal.Y, Z * diagonal.Z);

    /// <summary>The product with the inverse of the diagonal matrix that holds <paramref name="diagonal"/>.</summary>
    internal Vector3D Over(Vector3D diagonal) => new(X / diagonal.X, Y / diagonal.Y, Z / diagonal.Z);

    /// <summary>Writes the components <paramref name="stride"/> apart.</summary>
    internal void Write(Span<double> values, int at, int stride = 1)
    {
        values[at] = X;
        values[at + stride] = Y;
        values[at + 2 * stride] = Z;
    }

    /// <summary>Some unit vector at right angles to this one.</summary>
    internal Vector3D Perpendicular() => (Math.Abs(Y) <= Math.Max(Math.Abs(X), Math.Abs(Z)) ? UnitY : UnitZ).Cross(this).Unit();
}
