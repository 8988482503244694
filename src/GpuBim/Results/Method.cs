namespace GpuBim;

/// <summary>Names the methods that can solve a scene.</summary>
public enum Method
{
    /// <summary>Chooses the fastest method that meets the tolerance.</summary>
    Auto,

    /// <summary>Uses the boundary integral method in three dimensions, for any scene.</summary>
    Bim,

    /// <summary>Uses the boundary integral equation reduced to rings, for coaxial bodies of revolution.</summary>
    Axial,

    /// <summary>Uses the near-contact law for two bodies, with its constants fitted from solves.</summary>
    Lubrication,

    /// <summary>Uses the exact series for two spheres.</summary>
    Exact,

    /// <summary>Uses the first reflection: each body keeps the charge distribution that it has alone.</summary>
    Reflection1,

    /// <summary>Uses the second reflection: the first, and the dipoles that it induces.</summary>
    Reflection2,

    /// <summary>Marks a result of <see cref="Tables.PairTable.Solve"/>. It needs a table, so it cannot be asked for.</summary>
    Table,
}
