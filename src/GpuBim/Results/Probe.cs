namespace GpuBim;

/// <summary>Holds the potential and the field at one of a scene's <see cref="Scene.Probes"/>.</summary>
public readonly record struct Probe
{
    internal Probe(Vector3D position, double potential, Vector3D field)
    {
        Position = position;
        Potential = potential;
        Field = field;
    }

    /// <summary>Gets the position of the probe.</summary>
    public Vector3D Position { get; internal init; }

    /// <summary>Gets the potential at the probe.</summary>
    public double Potential { get; internal init; }

    /// <summary>Gets the field: zero inside a conductor, and the limit from outside on its surface; NaN on an edge.</summary>
    public Vector3D Field { get; internal init; }

    /// <summary>Gets the scale of the field's error: the field itself, unless that nearly vanishes.</summary>
    public double FieldScale { get; internal init; }
}
