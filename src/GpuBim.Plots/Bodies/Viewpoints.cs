namespace GpuBim.Plots.Bodies;

/// <summary>Chooses from where a scene is seen, as unit vectors toward the viewer.</summary>
internal static class Viewpoints
{
    public static Vector3D Usual { get; } = new Vector3D(0.42, -0.82, 0.39).Unit();

    /// <summary>Looks into a gap at a slant, which shows the charge on the side from which its normal points.</summary>
    public static Vector3D Into(Vector3D normal)
    {
        if (Math.Abs(normal.Z) > 0.99)
        {
            return Usual;
        }

        Vector3D along = Vector3D.UnitZ.Cross(normal).Unit();
        along = along.Dot(Usual) < 0 ? -along : along;
        Vector3D slant = along + 0.55 * normal;
        return (slant with { Z = Math.Max(slant.Z, 0.4) }).Unit();
    }
}
