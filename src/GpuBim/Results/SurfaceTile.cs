namespace GpuBim;

/// <summary>
/// A small quadrilateral for drawing a surface. Its corners lie on the body, anticlockwise from outside; two may coincide.
/// </summary>
/// <param name="Body">The index of the body, from 0.</param>
/// <param name="A">The first corner.</param>
/// <param name="B">The second.</param>
/// <param name="C">The third.</param>
/// <param name="D">The fourth.</param>
/// <param name="Density">The mean surface charge density σ on it.</param>
public readonly record struct SurfaceTile(int Body, Vector3D A, Vector3D B, Vector3D C, Vector3D D, double Density);
