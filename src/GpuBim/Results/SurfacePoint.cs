namespace GpuBim;

/// <summary>The charge at one quadrature node of a surface. Σ density × area over a body's nodes is its charge.</summary>
/// <param name="Body">The index of the body, from 0.</param>
/// <param name="Position">The point on its surface.</param>
/// <param name="Normal">The outward unit normal.</param>
/// <param name="Area">The node's share of the surface; in SI units, in m².</param>
/// <param name="Density">The surface charge density σ.</param>
public readonly record struct SurfacePoint(int Body, Vector3D Position, Vector3D Normal, double Area, double Density);
