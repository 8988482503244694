using GpuBim.Geometry;

namespace GpuBim;

/// <summary>A rectangular box with its edges along x, y and z.</summary>
/// <param name="x">Its full length along x, positive and finite.</param>
/// <param name="y">Along y.</param>
/// <param name="z">Along z.</param>
public sealed class Box(double x, double y, double z) : Shape
{
    /// <summary>The full lengths of the three edges.</summary>
    public Vector3D Size { get; } =
        new(Require.Positive(x, "an edge"), Require.Positive(y, "an edge"), Require.Positive(z, "an edge"));

    /// <inheritdoc/>
    public override double OuterRadius => Size.Length / 2;

    internal override object Congruence => (nameof(Box), Size);

    internal override bool HasEdges => true;

    internal override double InnerRadius => Math.Min(Size.X, Math.Min(Size.Y, Size.Z)) / 2;

    private protected override IEnumerable<Face> Cover()
    {
        (double a, double b, _) = Size / 2;
        return Extrusion.Faces([new(a, b, 0), new(-a, b, 0), new(-a, -b, 0), new(a, -b, 0)], Size.Z);
    }
}
