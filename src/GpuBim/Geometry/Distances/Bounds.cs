using System.Runtime.CompilerServices;

namespace GpuBim.Geometry.Distances;

/// <summary>A box with its edges along the axes.</summary>
internal readonly record struct Bounds(Vector3D Low, Vector3D High)
{
    public Vector3D Middle => 0.5 * (Low + High);

    public Vector3D Size => High - Low;

    public Vector3D LongestAxis => Size switch
    {
        var (x, y, z) when x >= y && x >= z => Vector3D.UnitX,
        var (_, y, z) => y >= z ? Vector3D.UnitY : Vector3D.UnitZ,
    };

    /// <summary>No point of the box is farther from the origin than this.</summary>
    public double OuterRadius => Middle.Length + Size.Length / 2;

    public static Bounds Of(Vector3D point) => new(point, point);

    public static Bounds Of(IEnumerable<Vector3D> points) => points.Select(Of).Aggregate((all, next) => all.With(next));

    /// <summary>The same for many points, quickly.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Bounds Around(ReadOnlySpan<Vector3D> points)
    {
        Bounds box = points.IsEmpty ? default : Of(points[0]);
        foreach (Vector3D point in points)
        {
            box = box.With(Of(point));
        }

        return box;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Bounds With(Bounds other) => new(Min(Low, other.Low), Max(High, other.High));

    public Bounds Widened(double margin) =>
        new(Low - new Vector3D(margin, margin, margin), High + new Vector3D(margin, margin, margin));

    public bool Meets(in Bounds other) =>
        Low.X <= other.High.X && Low.Y <= other.High.Y && Low.Z <= other.High.Z
        && other.Low.X <= High.X && other.Low.Y <= High.Y && other.Low.Z <= High.Z;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double SquaredDistance(Vector3D point) => Max(Max(Low - point, point - High), default).LengthSquared;

    public double Distance(in Bounds other) => Max(Max(Low - other.High, other.Low - High), default).Length;

    /// <summary>The greatest x·direction in the box.</summary>
    public double Reach(Vector3D direction) => Max(Low.Times(direction), High.Times(direction)).Dot(new(1, 1, 1));

    /// <summary>The box around this one, once it is placed like a body.</summary>
    public Bounds Placed(in PlacedShape body)
    {
        static Vector3D Abs(Vector3D v) => new(Math.Abs(v.X), Math.Abs(v.Y), Math.Abs(v.Z));
        Vector3D middle = body.ToScene(Middle);
        Vector3D half = 0.5 * Size;
        Rotation turn = body.Orientation;
        Vector3D reach = half.X * Abs(turn.X) + half.Y * Abs(turn.Y) + half.Z * Abs(turn.Z);
        return new(middle - reach, middle + reach);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector3D Min(Vector3D a, Vector3D b) =>
        new(double.MinNative(a.X, b.X), double.MinNative(a.Y, b.Y), double.MinNative(a.Z, b.Z));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector3D Max(Vector3D a, Vector3D b) =>
        new(double.MaxNative(a.X, b.X), double.MaxNative(a.Y, b.Y), double.MaxNative(a.Z, b.Z));
}
