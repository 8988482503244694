namespace GpuBim;

/// <summary>The charge at one quadrature node of a surface. Σ density × area over a body's nodes is its charge.</summary>
public readonly record struct SurfacePoint
{
    internal SurfacePoint(int body, Vector3D position, Vector3D normal, double area, double density) =>
        (Body, Position, Normal, Area, Density) = (body, position, normal, area, density);

    /// <summary>The index of the body, from 0.</summary>
    public int Body { get; internal init; }

    /// <summary>The point on its surface.</summary>
    public Vector3D Position { get; internal init; }

    /// <summary>The outward unit normal.</summary>
    public Vector3D Normal { get; internal init; }

    /// <summary>The node's share of the surface; in SI units, in m².</summary>
    public double Area { get; internal init; }

    /// <summary>The surface charge density σ.</summary>
    public double Density { get; internal init; }
}
