using System.Runtime.CompilerServices;

namespace GpuBim.Operators.Sums;

/// <summary>A box along the axes, by two opposite corners.</summary>
internal readonly record struct Bounds(Vector3D Low, Vector3D High)
{
    public Vector3D Center => 0.5 * (Low + High);

    /// <summary>No point of the box is farther from the origin than this.</summary>
    public double Reach => Center.Length + (High - Low).Length / 2;

    public Vector3D LongestAxis => (High - Low) switch
    {
        var side when side.X >= Math.Max(side.Y, side.Z) => Vector3D.UnitX,
        var side => side.Y >= side.Z ? Vector3D.UnitY : Vector3D.UnitZ,
    };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Bounds Of(ReadOnlySpan<Vector3D> points)
    {
        Bounds box = points.IsEmpty ? default : new(points[0], points[0]);
        foreach (Vector3D point in points)
        {
            box = box.With(new(point, point));
        }

        return box;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Bounds With(Bounds other) => new(
        new(double.MinNative(Low.X, other.Low.X), double.MinNative(Low.Y, other.Low.Y), double.MinNative(Low.Z, other.Low.Z)),
        new(
            double.MaxNative(High.X, other.High.X),
            double.MaxNative(High.Y, other.High.Y),
            double.MaxNative(High.Z, other.High.Z)));
}
