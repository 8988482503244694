namespace GpuBim.Analytic;

/// <summary>The polarisability tensor α of a spheroid: a uniform field E induces the dipole α⊥ E + Δα (E·p) p.</summary>
/// <param name="Axial">α∥, for a field along the axis p.</param>
/// <param name="Transverse">α⊥, for a field across it.</param>
/// <param name="Anisotropy">Δα = α∥ − α⊥, with all its digits even for a nearly spherical body.</param>
public readonly record struct Polarizability(double Axial, double Transverse, double Anisotropy);
