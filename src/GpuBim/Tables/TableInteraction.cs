namespace GpuBim.Tables;

/// <summary>A spheroid (body 1) and a sphere (body 2) as a <see cref="PairTable"/> gives them.</summary>
/// <param name="Phi11">Φ₁₁ of the potential matrix, V = Φ Q.</param>
/// <param name="Phi12">Φ₁₂ = Φ₂₁.</param>
/// <param name="Phi22">Φ₂₂.</param>
/// <param name="Energy">½ Q·Φ·Q, which includes the energies that the bodies have alone.</param>
/// <param name="Force">The force on the sphere; the spheroid feels the opposite.</param>
/// <param name="Torque">The torque on the spheroid about its centre; the sphere feels none.</param>
/// <param name="Gap">
/// The least distance between the surfaces. If they overlap it is minus the depth, counted up to the sphere's radius.
/// </param>
public readonly record struct TableInteraction(
    double Phi11, double Phi12, double Phi22, double Energy, Vector3D Force, Vector3D Torque, double Gap)
{
    /// <summary>Whether the bodies touch or overlap. Everything but <see cref="Gap"/> is then NaN.</summary>
    public bool Overlap => Gap <= 0;

    internal static TableInteraction Overlapping(double gap)
    {
        var nowhere = new Vector3D(double.NaN, double.NaN, double.NaN);
        return new(double.NaN, double.NaN, double.NaN, double.NaN, nowhere, nowhere, gap);
    }
}
