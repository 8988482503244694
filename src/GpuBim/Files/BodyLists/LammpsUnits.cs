namespace GpuBim.Files.BodyLists;

/// <summary>The units of length and charge in one of LAMMPS's styles of units.</summary>
/// <param name="Meters">The unit of length.</param>
/// <param name="Coulombs">The unit of charge.</param>
internal sealed record LammpsUnits(double Meters, double Coulombs)
{
    /// <summary>The elementary charge and the statcoulomb are exact in SI; the Bohr radius is that of CODATA 2018.</summary>
    private const double ElementaryCharge = 1.602176634e-19, Statcoulomb = 0.1 / 299_792_458, BohrRadius = 5.29177210903e-11;

    /// <summary>Returns the units of a style; null for lj, which has none, and for a dump that does not name its style.</summary>
    public static LammpsUnits? Of(string? style) => style switch
    {
        "real" or "metal" => new(1e-10, ElementaryCharge),
        "si" => new(1, 1),
        "cgs" => new(1e-2, Statcoulomb),
        "electron" => new(BohrRadius, ElementaryCharge),
        "micro" => new(1e-6, 1e-12),
        "nano" => new(1e-9, ElementaryCharge),
        _ => null,
    };
}
