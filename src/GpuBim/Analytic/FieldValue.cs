namespace GpuBim.Analytic;

/// <summary>The electric potential and field at one point.</summary>
/// <param name="Potential">The potential φ.</param>
/// <param name="Field">The field −∇φ.</param>
public readonly record struct FieldValue(double Potential, Vector3D Field);
