namespace GpuBim;

/// <summary>An ellipsoid with its semi-axes along x, y and z.</summary>
public class Ellipsoid : Shape
{
    /// <summary>
    /// Creates the ellipsoid with semi-axes <paramref name="x"/>, <paramref name="y"/> and <paramref name="z"/>.
    /// </summary>
    /// <exception cref="InvalidInputException">A semi-axis is not positive and finite.</exception>
    public Ellipsoid(double x, double y, double z) =>
        SemiAxes = new(
            Require.Positive(x, "a semi-axis"), Require.Positive(y, "a semi-axis"), Require.Positive(z, "a semi-axis"));

    /// <summary>The semi-axes along x, y and z.</summary>
    public Vector3D SemiAxes { get; }

    /// <inheritdoc/>
    public override double OuterRadius => Math.Max(SemiAxes.X, Math.Max(SemiAxes.Y, SemiAxes.Z));

    /// <summary>The shortest semi-axis.</summary>
    internal double InnerRadius => Math.Min(SemiAxes.X, Math.Min(SemiAxes.Y, SemiAxes.Z));
}
