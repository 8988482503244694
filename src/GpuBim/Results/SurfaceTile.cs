namespace GpuBim;

/// <summary>
/// A small quadrilateral for drawing a surface. Its corners lie on the body, anticlockwise from outside; two may coincide.
/// </summary>
public readonly record struct SurfaceTile
{
    internal SurfaceTile(int body, Vector3D a, Vector3D b, Vector3D c, Vector3D d, double density) =>
        (Body, A, B, C, D, Density) = (body, a, b, c, d, density);

    /// <summary>The index of the body, from 0.</summary>
    public int Body { get; internal init; }

    /// <summary>The first corner.</summary>
    public Vector3D A { get; internal init; }

    /// <summary>The second.</summary>
    public Vector3D B { get; internal init; }

    /// <summary>The third.</summary>
    public Vector3D C { get; internal init; }

    /// <summary>The fourth.</summary>
    public Vector3D D { get; internal init; }

    /// <summary>The mean surface charge density σ on it.</summary>
    public double Density { get; internal init; }
}
