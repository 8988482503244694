namespace GpuBim.Discretization;

/// <summary>
/// A point from which nearby points are measured, held as the unevaluated sum Base + Shift. The difference of two anchors that
/// share a base keeps its digits, however far they are from the origin.
/// </summary>
/// <param name="Body">The body that it belongs to, or <see cref="NoBody"/>.</param>
/// <param name="Base">The larger part.</param>
/// <param name="Shift">The rest.</param>
internal record Anchor(int Body, Vector3D Base, Vector3D Shift)
{
    public const int NoBody = -1;

    /// <summary>The vector to this anchor from another.</summary>
    public virtual Vector3D From(Anchor other) => Base - other.Base + (Shift - other.Shift);
}
