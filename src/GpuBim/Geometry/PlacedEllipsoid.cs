namespace GpuBim.Geometry;

/// <summary>The surface x = c + A u with |u| = 1, where A = orientation × diag(semi-axes).</summary>
internal sealed record PlacedEllipsoid(Ellipsoid Shape, Vector3D Center, Rotation Orientation)
{
    public Vector3D SemiAxes => Shape.SemiAxes;

    /// <summary>det A.</summary>
    public double Determinant => SemiAxes.X * SemiAxes.Y * SemiAxes.Z;

    /// <summary>A u.</summary>
    public Vector3D Map(Vector3D u) => Orientation.Apply(u.Times(SemiAxes));

    /// <summary>A⁻¹ x.</summary>
    public Vector3D Unmap(Vector3D x) => Orientation.Undo(x).Over(SemiAxes);

    /// <summary>Aᵀ n, which points at the preimage of the point with normal n; its length is the support function.</summary>
    public Vector3D Transpose(Vector3D n) => Orientation.Undo(n).Times(SemiAxes);

    /// <summary>The vector from the centre to the point whose outward normal is n.</summary>
    public Vector3D Support(Vector3D n) => Map(Transpose(n).Unit());

    /// <summary>The outward normal at c + A u, with length dS/dΩ.</summary>
    public Vector3D AreaNormal(Vector3D u) => Determinant * Orientation.Apply(u.Over(SemiAxes));

    /// <summary>The second fundamental form, for tangents e and f, where the unit normal is n.</summary>
    public double Curvature(Vector3D n, Vector3D e, Vector3D f) => Transpose(n).Length * Unmap(e).Dot(Unmap(f));

    /// <summary>Whether the reflection along <paramref name="normal"/> through the centre maps the surface to itself.</summary>
    public bool IsMirroredAlong(Vector3D normal)
    {
        Vector3D image = Map(Transpose(normal));
        return image.Cross(normal).Length <= 4e-15 * Shape.OuterRadius * Shape.OuterRadius;
    }
}
