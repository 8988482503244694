namespace GpuBim;

/// <summary>The potential and the field at one of a scene's <see cref="Scene.Probes"/>.</summary>
/// <param name="Position">The point.</param>
/// <param name="Potential">The potential.</param>
/// <param name="Field">The field: zero inside a conductor, and the limit from outside on its surface.</param>
public readonly record struct Probe(Vector3D Position, double Potential, Vector3D Field);
