namespace GpuBim.Analytic;

/// <summary>A spheroid (body 1) and a sphere (body 2) in the approximation of a reflection.</summary>
/// <param name="Phi11">Φ₁₁ of the potential matrix, V = Φ Q.</param>
/// <param name="Phi12">Φ₁₂ = Φ₂₁.</param>
/// <param name="Phi22">Φ₂₂.</param>
/// <param name="Energy">½ Q·Φ·Q, which includes the energies that the bodies have alone.</param>
/// <param name="Force">The force on the sphere; the spheroid feels the opposite.</param>
/// <param name="Torque">The torque on the spheroid about its centre; the sphere feels none.</param>
/// <param name="Closeness">
/// Each neglected multipole is smaller than the one before by about the square of this number. For two spheres it is the
/// larger radius over the distance between the centres.
/// </param>
public readonly record struct PairInteraction(
    double Phi11, double Phi12, double Phi22, double Energy, Vector3D Force, Vector3D Torque, double Closeness)
{
    /// <summary>The closeness above which a reflection is not to be trusted: equal spheres half a radius apart.</summary>
    public const double ClosenessLimit = 0.4;

    /// <summary>Whether the bodies are too close for a reflection, as they always are when they overlap.</summary>
    public bool TooClose => Closeness > ClosenessLimit;
}
