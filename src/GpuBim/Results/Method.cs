namespace GpuBim;

/// <summary>A way to solve a scene.</summary>
public enum Method
{
    /// <summary>The fastest method that meets the tolerance.</summary>
    Auto,

    /// <summary>The boundary integral method in three dimensions, for any scene.</summary>
    Bim,

    /// <summary>The same integral equation reduced to rings, for coaxial bodies of revolution.</summary>
    Axial,

    /// <summary>The near-contact law for two bodies, with its constants fitted from solves.</summary>
    Lubrication,

    /// <summary>The exact series for two spheres.</summary>
    Exact,

    /// <summary>The first reflection: each body keeps the charge distribution that it has alone.</summary>
    Reflection1,

    /// <summary>The second reflection: the first, and the dipoles that it induces.</summary>
    Reflection2,

    /// <summary>Marks a result of <see cref="Tables.PairTable.Solve"/>. It needs a table, so it cannot be asked for.</summary>
    Table,
}
