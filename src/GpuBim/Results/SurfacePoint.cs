namespace GpuBim;

/// <summary>Holds the charge at one quadrature node of a surface. Σ density × area over a body's nodes is its charge.</summary>
public readonly record struct SurfacePoint
{
    internal SurfacePoint(int body, Vector3D position, Vector3D normal, double area, double density)
    {
        Body = body;
        Position = position;
        Normal = normal;
        Area = area;
        Density = density;
    }

    /// <summary>Gets the index of the body, from 0.</summary>
    public int Body { get; internal init; }

    /// <summary>Gets the point on its surface.</summary>
    public Vector3D Position { get; internal init; }

    /// <summary>Gets the outward unit normal.</summary>
    public Vector3D Normal { get; internal init; }

    /// <summary>Gets the node's share of the surface; in SI units, in m².</summary>
    public double Area { get; internal init; }

    /// <summary>Gets the surface charge density σ.</summary>
    public double Density { get; internal init; }
}
