namespace GpuBim;

/// <summary>The potential and the field at one of a scene's <see cref="Scene.Probes"/>.</summary>
public readonly record struct Probe
{
    internal Probe(Vector3D position, double potential, Vector3D field) =>
        (Position, Potential, Field) = (position, potential, field);

    /// <summary>The point.</summary>
    public Vector3D Position { get; internal init; }

    /// <summary>The potential.</summary>
    public double Potential { get; internal init; }

    /// <summary>The field: zero inside a conductor, and the limit from outside on its surface; NaN on an edge.</summary>
    public Vector3D Field { get; internal init; }
}
