namespace GpuBim;

/// <summary>
/// A tile is a small quadrilateral for drawing a surface. Its corners lie on the body, anticlockwise from outside; two may
/// coincide.
/// </summary>
public readonly record struct SurfaceTile
{
    internal SurfaceTile(int body, Vector3D a, Vector3D b, Vector3D c, Vector3D d, double density)
    {
        Body = body;
        A = a;
        B = b;
        C = c;
        D = d;
        Density = density;
    }

    /// <summary>Gets the index of the body, from 0.</summary>
    public int Body { get; internal init; }

    /// <summary>Gets the first corner.</summary>
    public Vector3D A { get; internal init; }

    /// <summary>Gets the second corner.</summary>
    public Vector3D B { get; internal init; }

    /// <summary>Gets the third corner.</summary>
    public Vector3D C { get; internal init; }

    /// <summary>Gets the fourth corner.</summary>
    public Vector3D D { get; internal init; }

    /// <summary>Gets the mean surface charge density σ on it.</summary>
    public double Density { get; internal init; }
}
