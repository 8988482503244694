namespace GpuBim.Discretization.Surfaces;

/// <summary>
/// A point of a body from which nearby points are measured. It is held as the unevaluated sum Base + Shift. The anchors on the
/// two sides of a gap share a base, so their difference keeps its digits however far they are from the origin.
/// </summary>
/// <param name="Body">The body that it belongs to, or <see cref="NoBody"/>. Images in the ground plane count as bodies.</param>
/// <param name="Base">The larger part.</param>
/// <param name="Shift">The rest.</param>
/// <param name="Own">The same point in the coordinates of the body's shape.</param>
/// <param name="Axes">The orientation of the body.</param>
internal sealed record Anchor(int Body, Vector3D Base, Vector3D Shift, Vector3D Own, Rotation Axes)
{
    public const int NoBody = -1;

    /// <summary>The anchor at a point of a body, which is given in the coordinates of its shape.</summary>
    public static Anchor On(Scene scene, int body, Vector3D own)
    {
        Conductor conductor = scene.Bodies[body];
        return new(body, conductor.Center, conductor.Orientation.Apply(own), own, conductor.Orientation);
    }

    public static Anchor InSpace(Vector3D point) => new(NoBody, point, default, point, Rotation.Identity);

    /// <summary>The vector to this anchor from another.</summary>
    public Vector3D From(Anchor other) =>
        Body == other.Body ? Axes.Apply(Own - other.Own) : Base - other.Base + (Shift - other.Shift);

    /// <summary>The anchor at another point of the same body.</summary>
    public Anchor MovedTo(Vector3D own) => own == Own ? this : this with { Shift = Shift + Axes.Apply(own - Own), Own = own };

    /// <summary>The image of this anchor in the ground plane of a scene.</summary>
    public Anchor InGround(Scene scene)
    {
        Vector3D image = Base with { Z = 2 * scene.GroundPlane!.Value - Base.Z };
        return Body == NoBody
            ? InSpace(image)
            : new(Body + scene.Bodies.Count, image, Shift with { Z = -Shift.Z }, Own, Axes.Flipped());
    }
}
