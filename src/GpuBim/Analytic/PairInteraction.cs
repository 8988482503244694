namespace GpuBim.Analytic;

/// <summary>A spheroid (body 1) and a sphere (body 2) in the approximation of a reflection.</summary>
public readonly record struct PairInteraction
{
    /// <summary>The closeness above which a reflection is not to be trusted: equal spheres half a radius apart.</summary>
    internal const double ClosenessLimit = 0.4;

    internal PairInteraction(
        double phi11, double phi12, double phi22, double energy, Vector3D force, Vector3D torque, double closeness)
    {
        Phi11 = phi11;
        Phi12 = phi12;
        Phi22 = phi22;
        Energy = energy;
        Force = force;
        Torque = torque;
        Closeness = closeness;
    }

    /// <summary>Φ₁₁ of the potential matrix, V = Φ Q.</summary>
    public double Phi11 { get; internal init; }

    /// <summary>Φ₁₂ = Φ₂₁.</summary>
    public double Phi12 { get; internal init; }

    /// <summary>Φ₂₂.</summary>
    public double Phi22 { get; internal init; }

    /// <summary>½ Q·Φ·Q, which includes the energies that the bodies have alone.</summary>
    public double Energy { get; internal init; }

    /// <summary>The force on the sphere; the spheroid feels the opposite.</summary>
    public Vector3D Force { get; internal init; }

    /// <summary>The torque on the spheroid about its centre; the sphere feels none.</summary>
    public Vector3D Torque { get; internal init; }

    /// <summary>
    /// Each neglected multipole is smaller than the one before by about the square of this number. For two spheres it is the
    /// larger radius over the distance between the centres.
    /// </summary>
    public double Closeness { get; internal init; }

    /// <summary>Whether the bodies are too close for a reflection, as they always are when they overlap.</summary>
    public bool TooClose => Closeness > ClosenessLimit;
}
